#include <fmt/core.h>

#include "snippets.hpp"

namespace aipled {
namespace {

using Images = std::vector<Image>;

TEST(Board, DigitOrderAloneMakesASixDigitBoardReadRight) {
    const DisplayConfig display = only_display(meter + "digit-order=[3,2,1,6,5,4]");
    EXPECT_EQ(display.tiles[0].options.grids, 6U);
    EXPECT_EQ(ram_of(display, {{0x06, 0x5b, 0x4f, 0x66, 0x6d, 0x7d}}),
              (Images{{0x4f, 0x5b, 0x06, 0x7d, 0x6d, 0x66}}));
}

TEST(Board, Seg8BecomesGrid6OnlyWhereThatIsUsed) {
    const auto grids = [](const char* keys) {
        return only_display(meter + keys).tiles[0].options.grids;
    };
    EXPECT_EQ(grids("digits=6"), 6U);
    EXPECT_EQ(grids("digit-order=[5,6]"), 6U);
    EXPECT_EQ(grids("leds=[[[1,1],[6,1]]]"), 6U);
    EXPECT_EQ(grids("indicators={a={grid=6,seg=1}}"), 6U);
    EXPECT_EQ(grids("leds=[[[1,6]]]\nindicators={a={grid=2,seg=6}}"), 5U);
    EXPECT_EQ(grids("digits=2"), 5U);
}

TEST(Board, EachPresetIsTheKeysThatTheDocsGiveForIt) {
    const auto expect_same = [](const std::string& display, const char* name, const char* keys) {
        SCOPED_TRACE(name);
        expect_same_displays(parsed(display + "board='" + name + "'"), parsed(display + keys));
    };
    expect_same(meter, "clock", "digits=4\nsegments='abcdefg'\nindicators.colon={grid=2,seg=8}");
    expect_same(panel, "battery-7", "bars=7");
    expect_same(panel, "battery-7-reversed", "bars=7\nsegments='gfedcba'");
    expect_same(meter, "battery-5", "bars=5");
    expect_same(oven, "battery-5-reversed", "bars=5\nsegments='edcba'");
    expect_same(sign, "sure-32x8", "mode='32x8'");
    expect_same(sign, "sure-24x16", "mode='24x16'");
    expect_same(sign, "firebeetle-24x8", "mode='24x16'\nheight=8");
    expect_same(sign, "adafruit-16x24", "mode='24x16'\nblocks={transpose=true}");
    expect_same(sign, "jy-mcu-3208", "blocks={transpose=true}");
}

TEST(Board, KeysBesideAPresetChangeIt) {
    const std::string clock = meter + "board='clock'\n";
    const auto indicators = [&](const char* table) {
        return only_display(clock + "indicators=" + table).layout.surface().indicators;
    };
    using Names = std::vector<std::string>;
    EXPECT_EQ(indicators("{pm={grid=4,seg=8}}"), (Names{"colon", "pm"}));
    EXPECT_EQ(indicators("{colon={grid=3,seg=8}}"), Names{"colon"});
    EXPECT_EQ(indicators("{tick={grid=2,seg=8}}"), Names{"tick"});
    EXPECT_EQ(ram_of(only_display(clock + "digit-order=[4,3,2,1]"), {{1, 2, 3, 4}, 1}),
              (Images{{4, 0x83, 2, 1}}));
}

TEST(Board, APresetForAnotherChipOrModeIsRefused) {
    expect_mistake(oven + "board='clock'", 6, "colon on SEG8, which the aip1616 lacks");
    expect_mistake(glow + "board='sure-32x8'", 6, "is for the aip1632c, not the aip33092");
    expect_mistake(sign + "board='sure-24x16'\nmode='32x8'", 7, "needs the chip's 24x16 mode");
    expect_mistake(meter + "board='clock'\ndigits=6", 6,
                   "gives up for a sixth digit; remove the sixth digit");
}

TEST(Board, TheDefaultSegmentsMayBeSpelledOutOnAnyChip) {
    expect_same_displays(parsed(oven + "segments='ABCDEFG.'"), parsed(oven));
}

TEST(Board, DigitKeysMustDescribeAPossibleBoard) {
    expect_mistake(oven + "digit-order=[1,\n2,\n2]", 8, "has 2 twice");
    expect_mistake(oven + "digit-order=[0,1,2,3]", 6, "from 1 to 4, not 0");
    expect_mistake(oven + "digit-order=[]", 6, "empty");
    expect_mistake(oven + "digit-order='4321'", 6, "a list such as");
    expect_mistake(oven + "digits=3\ndigit-order=[2,1]", 7, "lists 2 digits, but digits on line 6");
    expect_mistake(oven + "segments='abcdefh'", 6, "made of a to g");
    expect_mistake(oven + "segments='abca'", 6, "\"a\" twice");
    expect_mistake(oven + "segments='.abcdefg'", 6, "\"g\" on SEG8");
    expect_mistake(oven + "rotate=90", 6, "0 or 180 on digits");
    expect_mistake(oven + "bars=8", 6, "at most 7");
    expect_mistake(oven + "bars=5\ndigits=2", 7, "one digit");
}

TEST(Board, MatrixKeysMustDescribeAPossibleBoard) {
    expect_mistake(sign + "rotate=45", 6, "0, 90, 180 or 270");
    expect_mistake(glow + "blocks={transpose=true}", 6, "16x9 pixels are not whole 8x8 blocks");
    expect_mistake(sign + "board='jy-mcu-3208'\nheight=7", 6, "not whole 8x8 blocks");
    expect_mistake(sign + "blocks={transposed=true}", 6, R"(did you mean "transpose"?)");
    expect_mistake(sign + "blocks={order=[2,1]}", 6, "all 4 blocks");
    expect_mistake(sign + "blocks='reversed'", 6, "a table such as");
}

TEST(Board, SingleLedsMustExistAndBeUsedOnce) {
    expect_mistake(oven + "indicators={colon={grid=2,seg=8}}", 6, "7 SEG outputs, seg must be");
    expect_mistake(oven + "indicators={a={grid=2}}", 6, "needs a grid and a seg");
    expect_mistake(oven + "indicators={a=[]}", 6, "a table such as");
    expect_mistake(oven + "indicators={a={grid=1,seg=1,after=1}}", 6, "unknown key \"after\"");
    expect_mistake(oven + "indicators={colon={grid=1,seg=1,after=5}}", 6, "1 to 4");
    expect_mistake(oven + "indicators={'a b'={grid=1,seg=1}}", 6, "name of an indicator");
    expect_mistake(oven + "indicators.a={grid=1,seg=1}\nindicators.b={grid=1,seg=1}", 7,
                   "already used on line 6");
    expect_mistake(oven + "leds=[[[1,1]],\n[[1,1]]]", 7, "already used on line 6");
    expect_mistake(oven + "leds=[[[5,1]]]", 6, "grid must be a whole number from 1 to 4");
    expect_mistake(oven + "leds=[[1,1]]", 6, "[GRID, SEG]");
    expect_mistake(oven + "leds=[]", 6, "1 to 64 rows");
    expect_mistake(oven + "leds=[[[],[],[],[],[],[],[],[],[]]]", 6, "1 to 8 LEDs");
    expect_mistake(oven + "leds=[[[1,1]]]\nsegments='a'", 7, "does not go with leds");
    expect_mistake(glow + "leds=[[[1,1],[]],\n[[1,2]]]", 7, "1 pixels and the first has 2");
}

TEST(Board, ADisplayHasUpTo64Indicators) {
    const auto with = [](unsigned count) {
        return glow + "[display.glow.indicators]\n" + numbered(count, [](unsigned n) {
                   return fmt::format("i{}={{grid={},seg={}}}\n", n, n / 16 + 1, n % 16 + 1);
               });
    };
    EXPECT_EQ(ram_of(only_display(with(64)), {Frame(144), std::uint64_t{1} << 63})[0][63], 255);
    expect_mistake(with(65), 6, "limit is 64");
}

}  // namespace
}  // namespace aipled
