#pragma once

#include "layout/surface.hpp"

/// The kinds of display that content has to suit.
namespace aipled::surfaces {

inline Surface digits(std::vector<std::uint8_t> fitted) {
    const auto width = static_cast<unsigned>(fitted.size());
    return {.width = width, .height = 1, .fitted = std::move(fitted)};
}

inline Surface dotted(unsigned count = 4) {
    return digits(std::vector<std::uint8_t>(count, 0xff));
}

inline Surface dotless(unsigned count = 4) {
    return digits(std::vector<std::uint8_t>(count, 0x7f));
}

/// Indicator 0 is the colon, after two digits, and 1 is "alarm".
inline Surface with_colon(Surface surface = dotless()) {
    surface.indicators = {"colon", "alarm"};
    surface.colon_after = 2;
    return surface;
}

inline Surface gauge(unsigned bars) {
    Surface surface = digits({static_cast<std::uint8_t>((1U << bars) - 1)});
    surface.gauge_bars = bars;
    return surface;
}

inline Surface matrix(unsigned width, unsigned height, unsigned levels = 2) {
    return {.kind = Kind::matrix, .width = width, .height = height, .levels = levels};
}

}  // namespace aipled::surfaces
