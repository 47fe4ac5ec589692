#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <string_view>

#include "client/bus/daemon.hpp"

namespace aipled::client {

inline constexpr std::uint8_t dot_bit = 0x80;

inline bool is_lit(const Snapshot& shot, std::string_view indicator) {
    return std::find(shot.lit_indicators.begin(), shot.lit_indicators.end(), indicator) !=
           shot.lit_indicators.end();
}

/// Whether the indicator is drawn between the digits, and so needs no label.
inline bool is_drawn_colon(const DisplayInfo& display, std::string_view indicator) {
    return indicator == colon_indicator && display.colon_after != 0;
}

/// The digit's segments. On a colon module, bit 7 before a lit colon is that colon, not a dot.
inline std::uint8_t segments_of(const Snapshot& shot, unsigned digit) {
    const bool is_colon = digit + 1 == shot.display.colon_after && is_lit(shot, colon_indicator);
    return shot.frame[digit] & (is_colon ? ~dot_bit : 0xff);
}

/// A pixel's light, from 0 to 1.
inline double light_at(const Snapshot& shot, unsigned x, unsigned y) {
    const double duty = shot.frame[std::size_t{y} * shot.display.width + x] / 255.0;
    return shot.display.levels == 2 ? std::round(duty) : duty;
}

}  // namespace aipled::client
