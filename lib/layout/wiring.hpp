#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "layout/outputs.hpp"
#include "layout/panel.hpp"

namespace aipled {

inline constexpr unsigned block_size = 8;
/// In the order of a frame's bits.
inline constexpr std::string_view segment_names = "abcdefg.";
inline constexpr char unconnected_segment = '-';

/// How the 8x8 blocks of a matrix differ from the plain wiring. Flips come before `transpose`.
struct Blocks {
    bool flip_x = false;
    bool flip_y = false;
    bool transpose = false;
    /// For each place, row by row, which of the plain wiring's blocks sits there, counted from 1.
    /// Empty leaves them where they are.
    std::vector<unsigned> order;

    bool operator==(const Blocks&) const = default;
};

struct Indicator {
    std::string name;
    std::vector<Led> leds;
};

/// One row for each digit (a to g, then the dot) or for each row of pixels.
using LedTable = std::vector<std::vector<std::optional<Led>>>;

/// How a board's LEDs hang on one chip.
struct Wiring {
    Kind kind = Kind::segment;

    /// Digits: the GRID of each from the left, and what SEG1, SEG2... light.
    std::vector<unsigned> digit_order;
    std::string segments{segment_names};
    /// A gauge is one digit whose segments, from a, are this many bars.
    unsigned bars = 0;

    /// Matrices. With `blocks`, both are multiples of the block size.
    unsigned width = 0;
    unsigned height = 0;
    Blocks blocks;

    /// Unless it is empty, this replaces all of the above but `bars`.
    LedTable leds;

    std::vector<Indicator> indicators;
    /// The digits left of the colon indicator; 0 for its usual place.
    unsigned colon_after = 0;
};

/// `wiring` must stay within the chip's outputs and name no LED twice, except that an indicator
/// may take one from a digit or a pixel.
Panel panel_of(const Wiring& wiring, Outputs outputs, const std::function<RamBits(Led)>& ram_bits);
Panel panel_of(Chip chip, const ChipOptions& options, const Wiring& wiring);

}  // namespace aipled
