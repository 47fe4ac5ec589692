#include "layout/panel.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace aipled {
namespace {

using SegmentMap = std::array<Segment, 11>;
using enum Segment;

constexpr SegmentMap left_for_right{a, f, e, d, c, b, g, dot_left, dot, dot_top_left, dot_top};
constexpr SegmentMap top_for_bottom{d, c, b, a, f, e, g, dot_top, dot_top_left, dot, dot_left};

void move_segment(const Panel& panel, Lamp& lamp, const SegmentMap& map) {
    if (panel.shape == Shape::digits) {
        lamp.segment = map.at(static_cast<std::size_t>(lamp.segment));
    }
}

void flip_x(Panel& panel) {
    for (Lamp& lamp : panel.lamps) {
        lamp.x = panel.width - 1 - lamp.x;
        move_segment(panel, lamp, left_for_right);
    }
    if (panel.colon_after) {
        panel.colon_after = panel.width - *panel.colon_after;
    }
}

void flip_y(Panel& panel) {
    for (Lamp& lamp : panel.lamps) {
        lamp.y = panel.height - 1 - lamp.y;
        move_segment(panel, lamp, top_for_bottom);
    }
}

void transpose(Panel& panel) {
    std::swap(panel.width, panel.height);
    for (Lamp& lamp : panel.lamps) {
        std::swap(lamp.x, lamp.y);
    }
}

bool has_mark(const Panel& panel, const std::string& name) {
    return std::any_of(panel.marks.begin(), panel.marks.end(),
                       [&](const Mark& mark) { return mark.name == name; });
}

void add_tile(Panel& whole, const Tile& tile, std::uint8_t index) {
    whole.width = std::max(whole.width, tile.x + tile.panel.width);
    whole.height = std::max(whole.height, tile.y + tile.panel.height);
    for (const Lamp& lamp : tile.panel.lamps) {
        whole.lamps.push_back(
            {tile.x + lamp.x, tile.y + lamp.y, lamp.segment, {index, lamp.spot.bits}});
    }
    for (Mark mark : tile.panel.marks) {
        while (has_mark(whole, mark.name)) {
            mark.name += '-';
            mark.name += std::to_string(index + 1);
        }
        for (Spot& spot : mark.spots) {
            spot.tile = index;
        }
        whole.marks.push_back(std::move(mark));
    }
    if (!whole.colon_after && tile.panel.colon_after) {
        whole.colon_after = tile.x + *tile.panel.colon_after;
    }
}

}  // namespace

// The lamps go from the board's places to the picture's, so each step is undone, last first.
Panel oriented(Panel panel, Orientation orientation) {
    if (orientation.rotate == 90 || orientation.rotate == 180) {
        flip_x(panel);
    }
    if (orientation.rotate == 180 || orientation.rotate == 270) {
        flip_y(panel);
    }
    if (orientation.rotate == 90 || orientation.rotate == 270) {
        transpose(panel);
    }
    if (orientation.mirror) {
        flip_x(panel);
    }
    return panel;
}

bool overlap(const Tile& one, const Tile& other) {
    return one.x < other.x + other.panel.width && other.x < one.x + one.panel.width &&
           one.y < other.y + other.panel.height && other.y < one.y + one.panel.height;
}

Panel joined(std::span<const Tile> tiles) {
    Panel whole{.shape = tiles.front().panel.shape, .levels = tiles.front().panel.levels};
    for (std::size_t index = 0; index < tiles.size(); ++index) {
        add_tile(whole, tiles[index], static_cast<std::uint8_t>(index));
    }
    return whole;
}

}  // namespace aipled
