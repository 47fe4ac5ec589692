#pragma once

#include <string>
#include <string_view>

namespace aipled {

inline constexpr char32_t degree_sign = U'\u00b0';
/// Stands for a character that cannot be shown.
inline constexpr char32_t placeholder = U'\ufffd';

/// The characters to show for any bytes: accents are composed, white space is a space, invisible
/// characters are gone, and bad bytes and controls are placeholders.
/// Those in `kept` stay, though they are invisible.
std::u32string decode_text(std::string_view utf8, std::u32string_view kept = {});
std::string encode_text(std::u32string_view text);

/// A letter's base and then its accents; anything else as it is.
std::u32string decomposed(char32_t character);
/// The letters that a joined form of Arabic stands for, from the left; anything else as it is.
std::u32string unjoined(char32_t character);
bool is_letter(char32_t character);
/// Whether it goes over or under the letter before it.
bool is_mark(char32_t character);

/// The nearest that printable ASCII, the degree sign and the placeholder come to a character.
/// Empty for an accent on its own.
std::u32string plain_form(char32_t character);

}  // namespace aipled
