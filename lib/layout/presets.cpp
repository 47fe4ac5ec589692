#include "layout/presets.hpp"

namespace aipled {

// No datasheet describes a board. These wirings are those of drivers for the compatible chips.
std::span<const Preset> all_presets() {
    using enum Chip;
    static const std::vector digit_chips{aip1616, aip1651, aip1652};
    static const Blocks transposed{.transpose = true};
    static const Indicator colon{"colon", {{.grid = 2, .seg = 8}}};
    // clang-format off
    static const std::vector<Preset> presets{
        {"clock", {aip1652}, 5,
         {.digit_order = {1, 2, 3, 4}, .segments = "abcdefg", .indicators = {colon}}},

        {"battery-7", digit_chips, 0, {.digit_order = {1}, .segments = "abcdefg", .bars = 7}},
        {"battery-7-reversed", digit_chips, 0, {.digit_order = {1}, .segments = "gfedcba", .bars = 7}},
        {"battery-5", digit_chips, 0, {.digit_order = {1}, .segments = "abcde", .bars = 5}},
        {"battery-5-reversed", digit_chips, 0, {.digit_order = {1}, .segments = "edcba", .bars = 5}},

        {"sure-32x8", {aip1632c}, 8, {.width = 32, .height = 8}},
        {"sure-24x16", {aip1632c}, 16, {.width = 24, .height = 16}},
        {"firebeetle-24x8", {aip1632c}, 16, {.width = 24, .height = 8}},
        {"adafruit-16x24", {aip1632c}, 16, {.width = 24, .height = 16, .blocks = transposed}},
        {"jy-mcu-3208", {aip1632c}, 8, {.width = 32, .height = 8, .blocks = transposed}},
    };
    // clang-format on
    return presets;
}

}  // namespace aipled
