#include "type/characters.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <vector>

namespace aipled {
namespace {

struct LookAlike {
    std::u32string_view any_of;
    std::u32string_view plain;
};

/// Those that Unicode does not decompose, or not into what a reader expects.
constexpr LookAlike look_alikes[] = {
    {U"‘’‚‛′´ʼ", U"'"}, {U"“”„‟″«»", U"\""}, {U"‹", U"<"},  {U"›", U">"},  {U"º˚", U"°"},
    {U"−", U"-"},       {U"×", U"x"},        {U"÷", U"/"},  {U"•·", U"*"}, {U"。", U"."},
    {U"、", U","},      {U"µμ", U"u"},       {U"ß", U"ss"}, {U"Æ", U"AE"}, {U"æ", U"ae"},
    {U"Œ", U"OE"},      {U"œ", U"oe"},       {U"Ø", U"O"},  {U"ø", U"o"},  {U"ĐÐ", U"D"},
    {U"đð", U"d"},      {U"Ł", U"L"},        {U"ł", U"l"},  {U"ı", U"i"},  {U"Þ", U"Th"},
    {U"þ", U"th"},      {U"Ħ", U"H"},        {U"ħ", U"h"},
};

bool is_plain(char32_t character) {
    return (character >= U' ' && character <= U'~') || character == degree_sign;
}

bool is_variation_selector(utf8proc_int32_t code) {
    return (code >= 0xfe00 && code <= 0xfe0f) || (code >= 0xe0100 && code <= 0xe01ef);
}

/// The placeholder if it takes more than four characters.
std::u32string decompose(char32_t character, int options) {
    std::array<utf8proc_int32_t, 4> parts{};
    int boundary = 0;
    const auto count = utf8proc_decompose_char(
        static_cast<utf8proc_int32_t>(character), parts.data(), parts.size(),
        static_cast<utf8proc_option_t>(UTF8PROC_DECOMPOSE | options), &boundary);
    if (count < 0 || count > std::ssize(parts)) {
        return {placeholder};
    }
    return {parts.begin(), parts.begin() + count};
}

}  // namespace

std::u32string decode_text(std::string_view utf8, std::u32string_view kept) {
    std::vector<utf8proc_int32_t> codes;
    while (!utf8.empty()) {
        utf8proc_int32_t code = 0;
        const auto length = utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(utf8.data()),
                                             static_cast<utf8proc_ssize_t>(utf8.size()), &code);
        utf8.remove_prefix(length > 0 ? length : 1);
        const auto category = length > 0 ? utf8proc_category(code) : UTF8PROC_CATEGORY_CC;
        if ((code >= '\t' && code <= '\r') || category == UTF8PROC_CATEGORY_ZL ||
            category == UTF8PROC_CATEGORY_ZP) {
            codes.push_back(' ');
        } else if (category == UTF8PROC_CATEGORY_CC) {
            codes.push_back(placeholder);
        } else if (category == UTF8PROC_CATEGORY_CF
                       ? kept.find(static_cast<char32_t>(code)) != std::u32string_view::npos
                       : !is_variation_selector(code)) {
            codes.push_back(code);
        }
    }
    const auto count = utf8proc_normalize_utf32(
        codes.data(), static_cast<utf8proc_ssize_t>(codes.size()),
        static_cast<utf8proc_option_t>(UTF8PROC_COMPOSE | UTF8PROC_STABLE));
    return {codes.begin(), codes.begin() + std::max<utf8proc_ssize_t>(count, 0)};
}

std::string encode_text(std::u32string_view text) {
    std::string utf8;
    for (const char32_t code : text) {
        std::array<utf8proc_uint8_t, 4> bytes{};
        const auto count = utf8proc_encode_char(static_cast<utf8proc_int32_t>(code), bytes.data());
        utf8.append(bytes.begin(), bytes.begin() + count);
    }
    return utf8;
}

std::u32string plain_form(char32_t character) {
    if (is_plain(character)) {
        return {character};
    }
    for (const auto& look_alike : look_alikes) {
        if (look_alike.any_of.find(character) != std::u32string_view::npos) {
            return std::u32string{look_alike.plain};
        }
    }
    const auto code = static_cast<utf8proc_int32_t>(character);
    const auto category = utf8proc_category(code);
    if (category == UTF8PROC_CATEGORY_PD) {
        return U"-";
    }
    // Without its stroke, "≠" would say the opposite.
    const int marks = category == UTF8PROC_CATEGORY_SM ? 0 : UTF8PROC_STRIPMARK;
    const auto parts = decompose(character, UTF8PROC_COMPAT | marks);
    return std::all_of(parts.begin(), parts.end(), is_plain) ? parts : std::u32string{placeholder};
}

std::u32string decomposed(char32_t character) {
    return decompose(character, 0);
}

std::u32string unjoined(char32_t character) {
    if (character < U'\ufb50' || character > U'\ufefc') {
        return {character};
    }
    auto letters = decompose(character, UTF8PROC_COMPAT | UTF8PROC_STRIPMARK);
    std::reverse(letters.begin(), letters.end());
    return letters;
}

bool is_mark(char32_t character) {
    return utf8proc_category(static_cast<utf8proc_int32_t>(character)) == UTF8PROC_CATEGORY_MN;
}

bool is_letter(char32_t character) {
    const auto category = utf8proc_category(static_cast<utf8proc_int32_t>(character));
    return category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_LO;
}

}  // namespace aipled
