#include "type/font_encoding.hpp"

#include <array>
#include <string_view>

#include "text/letter_case.hpp"

namespace aipled {
namespace {

struct TwoByteSet {
    std::string_view registry;
    const char* within;
};

constexpr TwoByteSet two_byte_sets[] = {
    {"JISX0208", "EUC-JP"}, {"GB2312", "EUC-CN"}, {"KSC5601", "EUC-KR"}};

iconv_t converter_to(const std::string& name) {
    // iconv would take a slash for an option, and a bare number for some code page.
    const bool is_name = name.find('/') == std::string::npos &&
                         name.find_first_not_of("0123456789") != std::string::npos;
    iconv_t converter = is_name ? iconv_open(name.c_str(), "WCHAR_T") : nullptr;
    return reinterpret_cast<std::intptr_t>(converter) == -1 ? nullptr : converter;
}

}  // namespace

FontEncoding::FontEncoding(const std::string& registry, const std::string& encoding) {
    for (const auto& set : two_byte_sets) {
        if (upper_case(registry).starts_with(set.registry) && encoding == "0") {
            converter_.reset(converter_to(set.within));
            in_rows_and_cells_ = true;
        }
    }
    const std::string full_name = registry + "-" + encoding;
    // The second is for such as "microsoft" and "cp1251".
    for (const auto& name : {full_name, encoding}) {
        if (!converter_) {
            converter_.reset(converter_to(name));
        }
    }
    if (!converter_) {
        unknown_name_ = full_name;
    }
}

std::optional<std::uint32_t> FontEncoding::code_of(char32_t character) const {
    if (!converter_) {
        return character;
    }
    std::array<unsigned char, 2> bytes{};
    char* in = reinterpret_cast<char*>(&character);
    char* out = reinterpret_cast<char*>(bytes.data());
    std::size_t in_left = sizeof character;
    std::size_t out_left = bytes.size();
    if (iconv(converter_.get(), &in, &in_left, &out, &out_left) != 0) {
        return std::nullopt;
    }
    const std::uint32_t code = out_left == 0 ? bytes[0] << 8 | bytes[1] : bytes[0];
    if (!in_rows_and_cells_) {
        return code;
    }
    constexpr std::uint32_t first_cell = 0xa1a1;
    return code >= first_cell ? std::optional{code & 0x7f7f} : std::nullopt;
}

}  // namespace aipled
