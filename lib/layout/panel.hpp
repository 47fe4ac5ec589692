#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "layout/outputs.hpp"

namespace aipled {

enum class Shape { digits, gauge, matrix };

/// The first eight are in the order of a frame's bits. The rest are where turning puts the dot.
enum class Segment : std::uint8_t { a, b, c, d, e, f, g, dot, dot_left, dot_top, dot_top_left };

/// An LED in the RAM of one of a display's chips.
struct Spot {
    std::uint8_t tile = 0;
    RamBits bits;

    bool operator==(const Spot&) const = default;
};

/// A pixel, a gauge's bar, or a segment of the digit at `x`.
struct Lamp {
    unsigned x = 0;
    unsigned y = 0;
    Segment segment = Segment::a;
    Spot spot;

    bool operator==(const Lamp&) const = default;
};

/// An indicator's LEDs.
struct Mark {
    std::string name;
    std::vector<Spot> spots;

    bool operator==(const Mark&) const = default;
};

/// LEDs by where the viewer sees them: a board, or several that are turned and joined.
struct Panel {
    Shape shape = Shape::digits;
    /// In digits, bars or pixels.
    unsigned width = 0;
    unsigned height = 0;
    unsigned levels = 2;
    std::vector<Lamp> lamps;
    std::vector<Mark> marks;
    std::optional<unsigned> colon_after;

    bool operator==(const Panel&) const = default;
};

/// What is done to a picture on its way to the board: first the mirror, then the turn.
struct Orientation {
    /// Clockwise degrees: 0 or 180, and on a matrix 90 or 270.
    unsigned rotate = 0;
    bool mirror = false;
};
Panel oriented(Panel panel, Orientation orientation);

struct Tile {
    Panel panel;
    unsigned x = 0;
    unsigned y = 0;
};
bool overlap(const Tile& one, const Tile& other);

/// Joins one or more single-chip tiles of one shape that do not overlap. An indicator whose name
/// an earlier tile has taken gets its own tile's number, as in "colon-2".
Panel joined(std::span<const Tile> tiles);

}  // namespace aipled
