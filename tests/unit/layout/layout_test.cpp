#include "layout/layout.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "chips/list.hpp"
#include "layout/wiring.hpp"

namespace aipled {
namespace {

using Images = std::vector<Image>;

const Frame one_to_four{0x06, 0x5b, 0x4f, 0x66};

Images ram_of(const Panel& panel, const Picture& picture, std::size_t tiles = 1) {
    Image junk;
    junk.fill(0xa5);
    Images images(tiles, junk);
    Layout(panel).write(picture, images);
    return images;
}

Panel digits(const Wiring& wiring = {.digit_order = {1, 2, 3, 4}}, unsigned grids = 5) {
    return panel_of(Chip::aip1652, {.grids = grids}, wiring);
}

Panel clock_module() {
    return digits(
        {.digit_order = {1, 2, 3, 4}, .segments = "abcdefg-", .indicators = {{"colon", {{2, 8}}}}});
}

Panel grey(Wiring wiring) {
    wiring.kind = Kind::matrix;
    return panel_of(Chip::aip33092, {.grids = 9}, wiring);
}

TEST(Outputs, LightSetsTheBitsThatTheChipGivesAnLed) {
    const auto lit = [](Chip chip, unsigned grids, Led led, unsigned byte) {
        Image image{};
        light(image, chip, {.grids = grids}, led);
        return image.at(byte);
    };
    EXPECT_EQ(lit(Chip::aip1616, 4, {4, 7}, 3), 0x40);
    EXPECT_EQ(lit(Chip::aip1652, 5, {5, 8}, 4), 0x80);
    EXPECT_EQ(lit(Chip::aip1632c, 8, {8, 32}, 0x3f), 0x08);
    EXPECT_EQ(lit(Chip::aip1632c, 16, {13, 24}, 0x5f), 0x01);
    EXPECT_EQ(lit(Chip::aip33092, 9, {9, 16}, 143), 0xff);
}

TEST(Digits, ChipsWithoutSeg8HaveNoDot) {
    const Panel panel = panel_of(Chip::aip1616, {.grids = 4}, {.digit_order = {1, 2, 3, 4}});
    EXPECT_EQ(Layout(panel).surface().fitted, Frame(4, 0x7f));
    EXPECT_EQ(ram_of(panel, {{0x86, 0x5b, 0x4f, 0xff}}), (Images{{0x06, 0x5b, 0x4f, 0x7f}}));
}

TEST(Digits, OrderNamesTheGridOfEachDigit) {
    EXPECT_EQ(ram_of(digits({.digit_order = {3, 2, 1, 6, 5, 4}}, 6),
                     {{0x06, 0x5b, 0x4f, 0x66, 0x6d, 0x7d}}),
              (Images{{0x4f, 0x5b, 0x06, 0x7d, 0x6d, 0x66}}));
}

TEST(Digits, SegmentsSayWhatEachSegLights) {
    const Panel panel = digits({.digit_order = {1}, .segments = ".-cab"});
    EXPECT_EQ(Layout(panel).surface().fitted, Frame{0x87});
    EXPECT_EQ(ram_of(panel, {{0x81}}), (Images{{0x09}}));
    EXPECT_EQ(ram_of(panel, {{0x7e}}), (Images{{0x14}}));
}

TEST(Digits, ATableSpreadsADigitOverGrids) {
    const Panel panel = digits({.leds = {{Led{2, 1}, std::nullopt, Led{5, 8}}}});
    EXPECT_EQ(Layout(panel).surface().fitted, Frame{0x05});
    EXPECT_EQ(ram_of(panel, {{0xff}}), (Images{{0, 0x01, 0, 0, 0x80}}));
}

TEST(Digits, UpsideDownTurnsSegmentsAndLosesDots) {
    const Panel panel = oriented(digits(), {.rotate = 180});
    EXPECT_EQ(Layout(panel).surface().fitted, Frame(4, 0x7f));
    EXPECT_EQ(ram_of(panel, {{0x86, 0x5b, 0x4f, 0x66}}), (Images{{0x74, 0x79, 0x5b, 0x30}}));
}

TEST(Digits, AnUpsideDownClockKeepsItsColon) {
    const Panel panel = oriented(clock_module(), {.rotate = 180});
    const Images expected{{0x74, 0xf9, 0x5b, 0x30}};
    EXPECT_EQ(ram_of(panel, {one_to_four, 1}), expected);
    EXPECT_EQ(ram_of(panel, {{0x06, 0xdb, 0x4f, 0x66}}), expected);
}

TEST(Digits, AMirroredDotFollowsTheRightDigit) {
    const Panel panel = oriented(digits(), {.mirror = true});
    EXPECT_EQ(Layout(panel).surface().fitted, (Frame{0xff, 0xff, 0xff, 0x7f}));
    // "1.2": the dot between the board's third and fourth digits is the third's.
    EXPECT_EQ(ram_of(panel, {{0x86, 0x5b, 0, 0}}), (Images{{0, 0, 0xed, 0x30}}));
}

TEST(Digits, ATurnedGaugeFillsFromItsOtherEnd) {
    const Panel gauge = digits({.digit_order = {1}, .bars = 5});
    EXPECT_EQ(ram_of(oriented(gauge, {.rotate = 180}), {{0x03}}), (Images{{0x18}}));
    EXPECT_EQ(ram_of(oriented(gauge, {.mirror = true}), {{0x03}}), (Images{{0x18}}));
}

TEST(Indicators, TakeTheirLedFromTheDigit) {
    const Panel panel = digits({.digit_order = {1, 2}, .indicators = {{"alarm", {{1, 8}}}}});
    EXPECT_EQ(Layout(panel).surface().fitted, (Frame{0x7f, 0xff}));
    EXPECT_EQ(Layout(panel).surface().colon_after, 0U);
    EXPECT_EQ(ram_of(panel, {{0xff, 0xff}}), (Images{{0x7f, 0xff}}));
    EXPECT_EQ(ram_of(panel, {{0, 0}, 1}), (Images{{0x80}}));
}

TEST(Indicators, TakeTheirLedFromThePixel) {
    const Panel panel = grey({.width = 2, .height = 1, .indicators = {{"link", {{1, 2}}}}});
    EXPECT_EQ(ram_of(panel, {{7, 9}}), (Images{{7, 0}}));
    EXPECT_EQ(ram_of(panel, {{7, 9}, 1}), (Images{{7, 255}}));
}

TEST(Indicators, AColonOfItsOwnLeavesTheDotBeforeIt) {
    const Panel panel =
        digits({.digit_order = {1, 2, 3, 4}, .indicators = {{"colon", {{5, 1}, {5, 2}}}}});
    EXPECT_EQ(ram_of(panel, {{0, 0x80, 0, 0}}), (Images{{0, 0x80}}));
    EXPECT_EQ(ram_of(panel, {Frame(4), 1}), (Images{{0, 0, 0, 0, 0x03}}));
}

TEST(Indicators, TheColonStandsMidFourDigitsElseAfterItsGrid) {
    const auto place = [](std::vector<unsigned> order, unsigned grid, Orientation turn = {}) {
        const Wiring wiring{.digit_order = std::move(order),
                            .indicators = {{"colon", {{grid, 8}}}}};
        return Layout(oriented(digits(wiring), turn)).surface().colon_after;
    };
    EXPECT_EQ(place({4, 3, 2, 1}, 2), 2U);
    EXPECT_EQ(place({1, 2, 3, 4, 5}, 3), 3U);
    EXPECT_EQ(place({1, 2, 3, 4, 5}, 5), 2U);
    EXPECT_EQ(place({1, 2, 3}, 1, {.rotate = 180}), 2U);
}

TEST(Matrix, OnOffChipsLightFrom128AndReadBackFull) {
    const Panel panel =
        panel_of(Chip::aip1632c, {.grids = 8}, {.kind = Kind::matrix, .width = 1, .height = 4});
    const Images images = ram_of(panel, {{127, 128, 1, 255}});
    EXPECT_EQ(images, (Images{{0x0a}}));
    EXPECT_EQ(Layout(panel).read(images).frame, (Frame{0, 255, 0, 255}));
}

TEST(Matrix, RotateTurnsThePictureClockwiseAfterTheMirror) {
    const auto board = [](Orientation orientation) {
        const Image ram =
            ram_of(oriented(grey({.width = 3, .height = 2}), orientation), {{1, 2, 3, 4, 5, 6}})[0];
        return Frame{ram[0], ram[1], ram[2], ram[16], ram[17], ram[18]};
    };
    EXPECT_EQ(board({}), (Frame{1, 2, 3, 4, 5, 6}));
    EXPECT_EQ(board({.rotate = 90}), (Frame{5, 3, 1, 6, 4, 2}));
    EXPECT_EQ(board({.rotate = 180}), (Frame{6, 5, 4, 3, 2, 1}));
    EXPECT_EQ(board({.rotate = 270}), (Frame{2, 4, 6, 1, 3, 5}));
    EXPECT_EQ(board({.mirror = true}), (Frame{3, 2, 1, 6, 5, 4}));
    EXPECT_EQ(board({.rotate = 90, .mirror = true}), (Frame{6, 4, 2, 5, 3, 1}));
}

TEST(Matrix, BlocksAreReversedTransposedAndReordered) {
    const auto byte_of_pixel_9_2 = [](const Blocks& blocks) {
        Frame frame(16 * 8);
        frame[2 * 16 + 9] = 1;
        const Image ram = ram_of(grey({.width = 16, .height = 8, .blocks = blocks}), {frame})[0];
        return std::find(ram.begin(), ram.end(), 1) - ram.begin();
    };
    EXPECT_EQ(byte_of_pixel_9_2({}), 16 * 2 + 9);
    EXPECT_EQ(byte_of_pixel_9_2({.flip_x = true}), 16 * 2 + 14);
    EXPECT_EQ(byte_of_pixel_9_2({.flip_y = true}), 16 * 5 + 9);
    EXPECT_EQ(byte_of_pixel_9_2({.transpose = true}), 16 * 1 + 10);
    EXPECT_EQ(byte_of_pixel_9_2({.flip_x = true, .transpose = true}), 16 * 6 + 10);
    EXPECT_EQ(byte_of_pixel_9_2({.order = {2, 1}}), 16 * 2 + 1);
}

TEST(Tiles, AGapHasNoLeds) {
    const Panel two = digits({.digit_order = {1, 2}});
    const Panel whole = joined(std::vector<Tile>{{two, 3}, {two, 0}});
    EXPECT_EQ(Layout(whole).surface().fitted, (Frame{0xff, 0xff, 0, 0xff, 0xff}));
    EXPECT_EQ(ram_of(whole, {{1, 2, 3, 4, 5}}, 2), (Images{{4, 5}, {1, 2}}));
}

TEST(Tiles, EachHasItsOwnIndicators) {
    const Panel whole = joined(std::vector<Tile>{{clock_module(), 4}, {clock_module(), 0}});
    EXPECT_EQ(Layout(whole).surface().indicators, (std::vector<std::string>{"colon", "colon-2"}));
    EXPECT_EQ(Layout(whole).surface().colon_after, 6U);
    EXPECT_EQ(ram_of(whole, {Frame(8), 2}, 2), (Images{{}, {0, 0x80}}));
}

TEST(Tiles, OverlapOnlyWhereTheyShareAPixel) {
    const Panel panel = grey({.width = 16, .height = 9});
    EXPECT_TRUE(overlap({panel, 0, 0}, {panel, 15, 8}));
    EXPECT_TRUE(overlap({panel, 15, 8}, {panel, 0, 0}));
    EXPECT_FALSE(overlap({panel, 0, 0}, {panel, 16, 0}));
    EXPECT_FALSE(overlap({panel, 0, 9}, {panel, 0, 0}));
}

}  // namespace
}  // namespace aipled
