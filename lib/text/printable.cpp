#include "text/printable.hpp"

#include <fmt/core.h>
#include <utf8proc.h>

#include <algorithm>

namespace aipled {
namespace {

constexpr std::size_t longest_quote = 80;
constexpr std::size_t longest_sequence = 4;

// sd-bus refuses a string that holds one.
bool is_noncharacter(utf8proc_int32_t code) {
    return (code >= 0xfdd0 && code <= 0xfdef) || (code & 0xfffe) == 0xfffe;
}

// These would reorder the rest of the message on a terminal.
bool overrides_direction(utf8proc_int32_t code) {
    return (code >= 0x202a && code <= 0x202e) || (code >= 0x2066 && code <= 0x2069);
}

bool needs_escape(utf8proc_int32_t code) {
    const auto category = utf8proc_category(code);
    return category == UTF8PROC_CATEGORY_CC || category == UTF8PROC_CATEGORY_ZL ||
           category == UTF8PROC_CATEGORY_ZP || is_noncharacter(code) || overrides_direction(code);
}

std::string escape(utf8proc_int32_t code) {
    switch (code) {
        case '\n':
            return "\\n";
        case '\r':
            return "\\r";
        case '\t':
            return "\\t";
        default:
            return code < 0x80 ? fmt::format("\\x{:02x}", code) : fmt::format("\\u{{{:x}}}", code);
    }
}

/// Moves one character, or one bad byte, from the front of `text` to the end of `out`.
void move_character(std::string_view& text, std::string& out) {
    const auto* bytes = reinterpret_cast<const utf8proc_uint8_t*>(text.data());
    utf8proc_int32_t code = 0;
    const auto length = utf8proc_iterate(bytes, std::min(text.size(), longest_sequence), &code);
    if (length <= 0) {
        out += fmt::format("\\x{:02x}", bytes[0]);
        text.remove_prefix(1);
        return;
    }
    if (needs_escape(code)) {
        out += escape(code);
    } else {
        out += text.substr(0, length);
    }
    text.remove_prefix(length);
}

}  // namespace

std::string printable(std::string_view text) {
    std::string out;
    while (!text.empty()) {
        move_character(text, out);
    }
    return out;
}

std::string in_quotes(std::string_view text) {
    std::string out = "\"";
    for (std::size_t count = 0; count < longest_quote && !text.empty(); ++count) {
        move_character(text, out);
    }
    return out + (text.empty() ? "\"" : "...\"");
}

}  // namespace aipled
