#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "chips/catalog.hpp"

namespace aipled {

/// One byte a digit from the left (bit 0 is segment a, bit 7 the dot), or one byte a pixel, row by
/// row, in linear duty.
using Frame = std::vector<std::uint8_t>;

inline constexpr std::size_t max_indicators = 64;
/// The indicator that text, clocks and timers light for a ':'.
inline constexpr std::string_view colon_indicator = "colon";

/// A display as its viewer sees it, after wiring, rotation and tiling.
struct Surface {
    Kind kind = Kind::segment;
    unsigned width = 0;
    /// 1 on digits.
    unsigned height = 0;
    /// 2 or 256.
    unsigned levels = 2;
    /// On digits: the bits of each one that have an LED of their own.
    std::vector<std::uint8_t> fitted;
    std::vector<std::string> indicators;
    /// How many digits stand left of the colon indicator; 0 if there is none. Where the digit
    /// before the colon has no dot, bit 7 of its byte in a frame stands for the colon.
    unsigned colon_after = 0;
    /// On a battery gauge, its bars: bits 0 and up of the frame's only byte. Else 0.
    unsigned gauge_bars = 0;

    bool operator==(const Surface&) const = default;
};

struct Picture {
    Frame frame;
    /// Bit n lights `Surface::indicators[n]`.
    std::uint64_t indicators = 0;

    bool operator==(const Picture&) const = default;
};

}  // namespace aipled
