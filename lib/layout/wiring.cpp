#include "layout/wiring.hpp"

#include <algorithm>
#include <utility>

#include "layout/surface.hpp"

namespace aipled {
namespace {

LedTable digit_table(const Wiring& wiring, Outputs outputs) {
    LedTable table;
    for (const unsigned grid : wiring.digit_order) {
        auto& digit = table.emplace_back(segment_names.size());
        for (unsigned seg = 0; seg < outputs.segs && seg < wiring.segments.size(); ++seg) {
            if (wiring.segments[seg] != unconnected_segment) {
                digit.at(segment_names.find(wiring.segments[seg])) = Led{grid, seg + 1};
            }
        }
    }
    return table;
}

Led led_of_pixel(const Wiring& wiring, unsigned x, unsigned y) {
    const Blocks& blocks = wiring.blocks;
    unsigned column = blocks.flip_x ? block_size - 1 - x % block_size : x % block_size;
    unsigned row = blocks.flip_y ? block_size - 1 - y % block_size : y % block_size;
    if (blocks.transpose) {
        std::swap(column, row);
    }
    unsigned block_x = x / block_size;
    unsigned block_y = y / block_size;
    if (!blocks.order.empty()) {
        const unsigned across = wiring.width / block_size;
        const unsigned block = blocks.order.at(block_y * across + block_x) - 1;
        block_x = block % across;
        block_y = block / across;
    }
    return {block_y * block_size + row + 1, block_x * block_size + column + 1};
}

LedTable pixel_table(const Wiring& wiring) {
    LedTable table(wiring.height);
    for (unsigned y = 0; y < wiring.height; ++y) {
        for (unsigned x = 0; x < wiring.width; ++x) {
            table[y].emplace_back(led_of_pixel(wiring, x, y));
        }
    }
    return table;
}

bool is_indicator(const Wiring& wiring, Led led) {
    return std::any_of(
        wiring.indicators.begin(), wiring.indicators.end(),
        [&](const Indicator& one) { return std::count(one.leds.begin(), one.leds.end(), led); });
}

// Four digits have their colon in the middle, whichever GRID feeds it.
unsigned usual_colon_place(const LedTable& digits, Led colon) {
    if (digits.size() != 4) {
        for (unsigned digit = 0; digit + 1 < digits.size(); ++digit) {
            const auto& leds = digits[digit];
            if (std::any_of(leds.begin(), leds.end(),
                            [&](const auto& led) { return led && led->grid == colon.grid; })) {
                return digit + 1;
            }
        }
    }
    return std::max<unsigned>(1, digits.size() / 2);
}

Panel empty_panel(const Wiring& wiring, const LedTable& table) {
    Panel panel{.height = 1};
    if (wiring.kind == Kind::matrix) {
        panel.shape = Shape::matrix;
        panel.width = table.at(0).size();
        panel.height = table.size();
    } else if (wiring.bars != 0) {
        panel.shape = Shape::gauge;
        panel.width = wiring.bars;
    } else {
        panel.shape = Shape::digits;
        panel.width = table.size();
    }
    return panel;
}

}  // namespace

Panel panel_of(const Wiring& wiring, Outputs outputs, const std::function<RamBits(Led)>& ram_bits) {
    LedTable table = wiring.leds;
    if (table.empty()) {
        table = wiring.kind == Kind::matrix ? pixel_table(wiring) : digit_table(wiring, outputs);
    }

    Panel panel = empty_panel(wiring, table);
    for (unsigned row = 0; row < table.size(); ++row) {
        for (unsigned entry = 0; entry < table[row].size(); ++entry) {
            const std::optional<Led> led = table[row][entry];
            if (!led || is_indicator(wiring, *led)) {
                continue;
            }
            const Spot spot{.bits = ram_bits(*led)};
            if (panel.shape == Shape::digits) {
                panel.lamps.push_back({row, 0, static_cast<Segment>(entry), spot});
            } else if (entry < panel.width) {
                panel.lamps.push_back({.x = entry, .y = row, .spot = spot});
            }
        }
    }

    for (const Indicator& indicator : wiring.indicators) {
        Mark mark{.name = indicator.name};
        for (const Led led : indicator.leds) {
            mark.spots.push_back({.bits = ram_bits(led)});
        }
        if (panel.shape == Shape::digits && indicator.name == colon_indicator) {
            panel.colon_after = wiring.colon_after != 0
                                    ? wiring.colon_after
                                    : usual_colon_place(table, indicator.leds.at(0));
        }
        panel.marks.push_back(std::move(mark));
    }
    return panel;
}

Panel panel_of(Chip chip, const ChipOptions& options, const Wiring& wiring) {
    Panel panel = panel_of(wiring, outputs_of(chip, options),
                           [&](Led led) { return ram_bits_of(chip, options, led); });
    panel.levels = spec_of(chip).levels;
    return panel;
}

}  // namespace aipled
