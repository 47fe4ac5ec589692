#include "type/direction.hpp"

#include <fribidi.h>

#include <algorithm>
#include <new>
#include <vector>

#include "type/characters.hpp"

namespace aipled {
namespace {

/// The non-joiner and the joiner, and the marks for left to right, right to left and Arabic.
constexpr std::u32string_view hints = U"\u200c\u200d\u200e\u200f\u061c";

bool runs_leftwards(char32_t character) {
    constexpr char32_t first_hebrew = U'\u0590';
    return character >= first_hebrew && FRIBIDI_IS_RTL(fribidi_get_bidi_type(character)) != 0;
}

}  // namespace

VisualText in_visual_order(std::string_view utf8, bool by_first_letter) {
    auto text = decode_text(utf8);
    if (std::none_of(text.begin(), text.end(), runs_leftwards)) {
        return {std::move(text)};
    }
    text = decode_text(utf8, hints);
    const std::vector<FriBidiChar> logical(text.begin(), text.end());
    std::vector<FriBidiChar> visual(logical.size());
    FriBidiParType direction = by_first_letter ? FRIBIDI_PAR_ON : FRIBIDI_PAR_LTR;
    if (fribidi_log2vis(logical.data(), static_cast<FriBidiStrIndex>(logical.size()), &direction,
                        visual.data(), nullptr, nullptr, nullptr) == 0) {
        throw std::bad_alloc();
    }
    // A ligature leaves a filler where its second letter was.
    std::erase_if(visual, [](FriBidiChar code) {
        return code == FRIBIDI_CHAR_FILL || hints.find(code) != std::u32string_view::npos;
    });
    return {{visual.begin(), visual.end()}, direction == FRIBIDI_PAR_RTL};
}

}  // namespace aipled
