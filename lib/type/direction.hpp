#pragma once

#include <string>
#include <string_view>

namespace aipled {

struct VisualText {
    /// From the left, with brackets mirrored and Arabic letters in their joined forms.
    std::u32string characters;
    bool right_to_left = false;
};

/// `decode_text` in the order that a reader expects. The line as a whole runs as its first letter
/// does if `by_first_letter`, and else from left to right.
VisualText in_visual_order(std::string_view utf8, bool by_first_letter);

}  // namespace aipled
