#pragma once

#include <string>
#include <string_view>

namespace aipled {

inline constexpr char32_t degree_sign = U'\u00b0';
/// Stands for a character that cannot be shown.
inline constexpr char32_t placeholder = U'\ufffd';

/// The characters to show for any bytes: accents are composed, white space is a space, invisible
/// characters are gone, and bad bytes and controls are placeholders.
std::u32string decode_text(std::string_view utf8);

/// The nearest that printable ASCII, the degree sign and the placeholder come to a character.
/// Empty for an accent on its own.
std::u32string plain_form(char32_t character);

}  // namespace aipled
