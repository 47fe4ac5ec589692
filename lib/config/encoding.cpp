#include "config/encoding.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <array>

#include "config/mistake.hpp"

namespace aipled::config {
namespace {

using namespace std::string_view_literals;

enum class ByteOrder { little, big };

// A lone surrogate comes out as bad UTF-8, which matters only outside a comment.
std::string from_utf16(std::string_view bytes, ByteOrder order) {
    const auto unit_at = [&](std::size_t at) -> utf8proc_int32_t {
        const auto first = static_cast<unsigned char>(bytes[at]);
        const auto second = static_cast<unsigned char>(bytes[at + 1]);
        return order == ByteOrder::big ? first << 8 | second : second << 8 | first;
    };
    std::string text;
    for (std::size_t at = 0; at + 1 < bytes.size(); at += 2) {
        utf8proc_int32_t code = unit_at(at);
        if ((code & 0xfc00) == 0xd800 && at + 3 < bytes.size() &&
            (unit_at(at + 2) & 0xfc00) == 0xdc00) {
            at += 2;
            code = 0x10000 + ((code & 0x3ff) << 10 | (unit_at(at) & 0x3ff));
        }
        std::array<utf8proc_uint8_t, 4> sequence{};
        const auto length = utf8proc_encode_char(code, sequence.data());
        text.append(sequence.begin(), sequence.begin() + length);
    }
    if (bytes.size() % 2 != 0) {
        throw Mistake(1 + std::count(text.begin(), text.end(), '\n'),
                      "this UTF-16 file ends in the middle of a character; save it as UTF-8");
    }
    return text;
}

// A config begins with an ASCII character, so a zero byte there gives UTF-16 away without a mark.
std::string as_utf8(std::string_view bytes) {
    if (bytes.starts_with("\xff\xfe\0\0"sv) || bytes.starts_with("\0\0\xfe\xff"sv)) {
        throw Mistake(1, "this file is UTF-32; save it as UTF-8");
    }
    if (bytes.starts_with("\xff\xfe") || (bytes.size() > 1 && bytes[0] != 0 && bytes[1] == 0)) {
        return from_utf16(bytes, ByteOrder::little);
    }
    if (bytes.starts_with("\xfe\xff") || (bytes.size() > 1 && bytes[0] == 0 && bytes[1] != 0)) {
        return from_utf16(bytes, ByteOrder::big);
    }
    return std::string(bytes);
}

}  // namespace

std::string decoded(std::string_view bytes) {
    std::string text;
    char previous = 0;
    for (const char byte : as_utf8(bytes)) {
        if (byte == '\r') {
            text += '\n';
        } else if (byte != '\n' || previous != '\r') {
            text += byte;
        }
        previous = byte;
    }
    // The end-of-file mark of DOS tools.
    if (text.ends_with('\x1a')) {
        text.pop_back();
    }
    if (!text.ends_with('\n')) {
        text += '\n';
    }
    return text;
}

}  // namespace aipled::config
