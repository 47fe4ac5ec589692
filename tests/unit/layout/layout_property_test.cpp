#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <algorithm>
#include <bit>
#include <numeric>

#include "chips/list.hpp"
#include "layout/layout.hpp"
#include "layout/wiring.hpp"

namespace aipled {
namespace {

unsigned pick(unsigned least, unsigned most) {
    return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(least, most + 1));
}

bool toss() {
    return pick(0, 1) == 1;
}

template <typename Items>
Items shuffled(Items items) {
    for (unsigned index = 1; index < items.size(); ++index) {
        std::swap(items[index], items[pick(0, index)]);
    }
    return items;
}

std::vector<unsigned> any_order(unsigned count) {
    std::vector<unsigned> order(count);
    std::iota(order.begin(), order.end(), 1U);
    return shuffled(order);
}

Orientation any_orientation(Kind kind) {
    return {kind == Kind::matrix ? 90 * pick(0, 3) : 180 * pick(0, 1), toss()};
}

ChipOptions any_options(Chip chip) {
    const std::span<const Mode> modes = spec_of(chip).modes;
    return {chip == Chip::aip33092 ? pick(1, 9) : modes[pick(0, modes.size() - 1)].outputs.grids};
}

LedTable any_table(Outputs outputs) {
    LedTable table(outputs.grids);
    unsigned row = 0;
    for (const unsigned number : any_order(outputs.grids * outputs.segs)) {
        table[row++ % outputs.grids].emplace_back(
            Led{(number - 1) / outputs.segs + 1, (number - 1) % outputs.segs + 1});
    }
    return table;
}

/// A wiring that uses every one of the chip's LEDs.
Wiring any_wiring(Kind kind, Outputs outputs) {
    Wiring wiring{.kind = kind, .width = outputs.segs, .height = outputs.grids};
    if (pick(0, 3) == 0) {
        wiring.leds = any_table(outputs);
    } else if (kind == Kind::segment) {
        wiring.digit_order = any_order(outputs.grids);
        wiring.segments = shuffled(std::string(segment_names.substr(0, outputs.segs)));
    } else if (outputs.grids % block_size == 0 && outputs.segs % block_size == 0) {
        wiring.blocks = {toss(), toss(), toss(), any_order(outputs.grids * outputs.segs / 64)};
    }
    if (toss()) {
        wiring.indicators = {{"alarm", {{pick(1, outputs.grids), pick(1, outputs.segs)}}}};
    }
    return wiring;
}

struct Display {
    Panel panel;
    /// Each chip's RAM with every LED lit.
    std::vector<Image> full;
    /// Turning digits may put dots where they are of no use.
    bool may_lose_dots = false;
};

Display any_display() {
    const ChipSpec& spec = all_chips()[pick(0, all_chips().size() - 1)];
    // Digits could not use more than eight SEGs.
    const Kind kind =
        spec.any_kind && (spec.modes.front().outputs.segs > 8 || toss()) ? Kind::matrix : spec.kind;
    Display display;
    const auto turned = [&](Panel panel) {
        if (toss()) {
            return panel;
        }
        display.may_lose_dots = kind == Kind::segment && spec.modes.front().outputs.segs > 7;
        return oriented(std::move(panel), any_orientation(kind));
    };
    std::vector<Tile> tiles;
    for (unsigned count = pick(1, 3), x = 0; count > 0; --count) {
        const ChipOptions options = any_options(spec.chip);
        const Outputs outputs = outputs_of(spec.chip, options);
        Panel panel = turned(panel_of(spec.chip, options, any_wiring(kind, outputs)));
        tiles.push_back({panel, x, kind == Kind::matrix ? pick(0, 2) : 0});
        x += panel.width + pick(0, 1);
        Image& full = display.full.emplace_back();
        for (unsigned led = 0; led < outputs.grids * outputs.segs; ++led) {
            light(full, spec.chip, options, {led / outputs.segs + 1, led % outputs.segs + 1});
        }
    }
    display.panel = turned(joined(tiles));
    return display;
}

std::vector<Image> ram_of(const Layout& layout, const Picture& picture, std::size_t tiles) {
    std::vector<Image> images(tiles);
    layout.write(picture, images);
    return images;
}

TEST(LayoutProperty, EveryLayoutIsOneToOneOntoRam) {
    EXPECT_TRUE(rc::check([] {
        const Display display = any_display();
        const Layout layout(display.panel);

        // Onto: a full picture lights every LED and nothing else.
        const Surface& surface = layout.surface();
        const Picture everything{Frame(surface.width * surface.height, 0xff), ~std::uint64_t{0}};
        const std::vector<Image> lit = ram_of(layout, everything, display.full.size());
        RC_ASSERT(display.may_lose_dots || lit == display.full);

        // One to one: as many parts of the picture read back as there are LEDs that light.
        const auto count_bits = [](const auto& bytes) {
            return std::accumulate(bytes.begin(), bytes.end(), 0, [](int sum, std::uint8_t byte) {
                return sum + std::popcount(byte);
            });
        };
        int ram_bits = 0;
        for (const Image& image : lit) {
            ram_bits += count_bits(image);
        }
        const Picture shown = layout.read(lit);
        const int parts = count_bits(shown.frame) / (surface.kind == Kind::matrix ? 8 : 1) +
                          std::popcount(shown.indicators);
        RC_ASSERT(parts == ram_bits / (surface.levels > 2 ? 8 : 1));
    }));
}

TEST(LayoutProperty, ReadUndoesWrite) {
    EXPECT_TRUE(rc::check([] {
        const Display display = any_display();
        const Layout layout(display.panel);
        const Surface& surface = layout.surface();
        const Picture fitted = layout.read(display.full);

        const Picture picture{
            *rc::gen::container<Frame>(
                fitted.frame.size(),
                rc::gen::resize(rc::kNominalSize, rc::gen::arbitrary<std::uint8_t>())),
            pick(0, 7)};
        Picture expected{picture.frame, picture.indicators & fitted.indicators};
        for (std::size_t index = 0; index < expected.frame.size(); ++index) {
            std::uint8_t& value = expected.frame[index];
            if (surface.kind == Kind::matrix && surface.levels == 2) {
                value = value >= 128 ? 255 : 0;
            }
            value &= fitted.frame[index];
        }
        RC_ASSERT(surface.kind == Kind::matrix || surface.fitted == fitted.frame);
        RC_ASSERT(layout.read(ram_of(layout, picture, display.full.size())) == expected);
    }));
}

TEST(LayoutProperty, FourQuarterTurnsAreNone) {
    EXPECT_TRUE(rc::check([] {
        const Panel panel = any_display().panel;
        const unsigned step = panel.shape == Shape::matrix ? 90 : 180;
        Panel turned = panel;
        for (unsigned degrees = step; degrees < 360; degrees += step) {
            turned = oriented(turned, {.rotate = step});
            RC_ASSERT(turned == oriented(panel, {.rotate = degrees}));
            RC_ASSERT(turned != panel);
        }
        RC_ASSERT(oriented(turned, {.rotate = step}) == panel);
    }));
}

TEST(LayoutProperty, TwoMirrorsAreNone) {
    EXPECT_TRUE(rc::check([] {
        const Panel panel = any_display().panel;
        RC_ASSERT(oriented(oriented(panel, {.mirror = true}), {.mirror = true}) == panel);
    }));
}

}  // namespace
}  // namespace aipled
