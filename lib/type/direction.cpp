#include "type/direction.hpp"

#include <fribidi.h>

#include <algorithm>
#include <cstddef>
#include <new>
#include <vector>

#include "type/characters.hpp"

namespace aipled {
namespace {

/// The non-joiner and the joiner, and the marks for left to right, right to left and Arabic.
constexpr std::u32string_view hints = U"\u200c\u200d\u200e\u200f\u061c";

/// Arabic digits count, since their groups follow each other from right to left.
bool runs_leftwards(char32_t character) {
    constexpr char32_t first_hebrew = U'\u0590';
    return character >= first_hebrew &&
           (fribidi_get_bidi_type(character) & (FRIBIDI_MASK_RTL | FRIBIDI_MASK_ARABIC)) != 0;
}

/// FriBidi joins lam and alef only side by side, so the lam's vowels go behind the alef.
void close_up_lam_and_alef(std::u32string& text) {
    constexpr char32_t lam = U'\u0644';
    constexpr std::u32string_view alefs = U"\u0622\u0623\u0625\u0627";
    for (auto at = text.begin(); (at = std::find(at, text.end(), lam)) != text.end();) {
        const auto next = std::find_if_not(++at, text.end(), is_mark);
        if (next != text.end() && alefs.find(*next) != std::u32string_view::npos) {
            std::rotate(at, next, next + 1);
        }
    }
}

/// The steps of fribidi_log2vis, which pairs any number of brackets, in quadratic time.
void shape_and_reorder(std::vector<FriBidiChar>& text, FriBidiParType& direction) {
    constexpr std::ptrdiff_t max_paired_brackets = 512;
    constexpr FriBidiFlags flags = FRIBIDI_FLAGS_DEFAULT | FRIBIDI_FLAGS_ARABIC;
    const auto length = static_cast<FriBidiStrIndex>(text.size());
    std::vector<FriBidiCharType> types(text.size());
    std::vector<FriBidiBracketType> brackets(text.size());
    std::vector<FriBidiLevel> levels(text.size());
    std::vector<FriBidiArabicProp> joins(text.size());

    fribidi_get_bidi_types(text.data(), length, types.data());
    fribidi_get_bracket_types(text.data(), length, types.data(), brackets.data());
    if (length - std::count(brackets.begin(), brackets.end(), FriBidiBracketType{}) >
        max_paired_brackets) {
        std::fill(brackets.begin(), brackets.end(), FriBidiBracketType{});
    }
    if (fribidi_get_par_embedding_levels_ex(types.data(), brackets.data(), length, &direction,
                                            levels.data()) == 0) {
        throw std::bad_alloc();
    }
    fribidi_get_joining_types(text.data(), length, joins.data());
    fribidi_join_arabic(types.data(), length, levels.data(), joins.data());
    fribidi_shape(flags, levels.data(), length, joins.data(), text.data());
    if (fribidi_reorder_line(flags, types.data(), length, 0, direction, levels.data(), text.data(),
                             nullptr) == 0) {
        throw std::bad_alloc();
    }
}

}  // namespace

VisualText in_visual_order(std::string_view utf8, bool by_first_letter) {
    auto text = decode_text(utf8);
    if (std::none_of(text.begin(), text.end(), runs_leftwards)) {
        return {std::move(text)};
    }
    text = decode_text(utf8, hints);
    close_up_lam_and_alef(text);
    std::vector<FriBidiChar> visual(text.begin(), text.end());
    FriBidiParType direction = by_first_letter ? FRIBIDI_PAR_ON : FRIBIDI_PAR_LTR;
    shape_and_reorder(visual, direction);
    // A ligature leaves a filler where its second letter was.
    std::erase_if(visual, [](FriBidiChar code) {
        return code == FRIBIDI_CHAR_FILL || hints.find(code) != std::u32string_view::npos;
    });
    return {{visual.begin(), visual.end()}, direction == FRIBIDI_PAR_RTL};
}

}  // namespace aipled
