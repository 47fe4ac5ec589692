#include <gtest/gtest.h>

#include <set>

#include "screen.hpp"

namespace aipled {
namespace {

std::string shown(const Surface& surface, const std::string& text, Options options = {}) {
    return Screen{surface}.text(text, std::move(options)).hex();
}

TEST(Text, IsLeftAlignedUnlessToldOtherwise) {
    EXPECT_EQ(shown(dotless(), "12"), "06 5b 00 00");
    EXPECT_EQ(shown(dotless(), "12", {{"align", "right"}}), "00 00 06 5b");
    EXPECT_EQ(shown(dotless(5), "12", {{"align", "center"}}), "00 06 5b 00 00");
    EXPECT_EQ(shown(dotless(), ""), "00 00 00 00");
}

TEST(Text, ShowsADegreeSign) {
    EXPECT_EQ(shown(dotless(), "21°C"), "5b 06 63 39");
    EXPECT_EQ(shown(dotless(), "21℃"), "5b 06 63 39");
}

TEST(Text, HasAShapeForAllOfPrintableAscii) {
    for (const auto& surface : {dotless(), dotted(), matrix(8, 8), matrix(8, 5), matrix(16, 16)}) {
        const auto placeholder = shown(surface, "中");
        const auto blank = shown(surface, " ");
        EXPECT_NE(placeholder, blank);
        for (char character = '!'; character <= '~'; ++character) {
            EXPECT_NE(shown(surface, {character}), blank) << character;
            EXPECT_NE(shown(surface, {character}), placeholder) << character;
        }
    }
}

TEST(Text, FoldsDotsIntoTheDigitBefore) {
    EXPECT_EQ(shown(dotted(), "1.2.3."), "86 db cf 00");
    EXPECT_EQ(shown(dotted(), "8.8.8.8."), "ff ff ff ff");
    EXPECT_EQ(shown(dotted(), ".5"), "80 6d 00 00");
    EXPECT_EQ(shown(dotted(), "1..."), "86 80 80 00");
    EXPECT_EQ(shown(dotted(), "1,5"), "86 6d 00 00");
}

TEST(Text, NeverLosesADotThatHasNoLed) {
    EXPECT_EQ(shown(dotless(), "1.5"), "06 08 6d 00");
    EXPECT_EQ(shown(dotless(), "12.34"), "06 5b 08 4f");
    EXPECT_EQ(shown(with_colon(), "12.3"), "06 5b 08 4f");
    EXPECT_EQ(shown(digits({0xff, 0x7f, 0xff, 0xff}), "12.3"), "06 5b 80 4f");
}

TEST(Text, PutsAColonOnTheColonElseOnADot) {
    EXPECT_EQ(Screen{with_colon()}.text("12:34").picture(), (Picture{{0x06, 0xdb, 0x4f, 0x66}, 1}));
    EXPECT_EQ(Screen{with_colon(dotted())}.text("12:34").picture(),
              (Picture{{0x06, 0x5b, 0x4f, 0x66}, 1}));
    EXPECT_EQ(Screen{with_colon(dotted())}.text("1:23", {{"align", "left"}}).picture(),
              (Picture{{0x86, 0x5b, 0x4f, 0}, 0}));
}

TEST(Text, MovesToTheBoardsColonUnlessItsAlignmentForbids) {
    EXPECT_EQ(shown(with_colon(), "9:05"), "00 ef 3f 6d");
    EXPECT_EQ(shown(with_colon(), "1:23", {{"align", "right"}}), "00 86 5b 4f");
    EXPECT_EQ(shown(with_colon(), "1:23", {{"align", "center"}}), "00 86 5b 4f");
    EXPECT_EQ(shown(with_colon(), "1:23", {{"align", "left"}}), "06 09 5b 4f");
    EXPECT_EQ(shown(with_colon(), "123:"), "06 5b 4f 09");
}

TEST(Text, DropsAColonWithNoLedOnlyToFitATime) {
    EXPECT_EQ(shown(dotless(), "--:--"), "40 40 40 40");
    EXPECT_EQ(shown(dotless(), "12:34"), "06 5b 4f 66");
    EXPECT_EQ(shown(dotless(), "1:5"), "06 09 6d 00");
    EXPECT_EQ(shown(dotless(), "1:100"), "06 09 06 3f");
}

TEST(Text, DrivesTheColonOnlyFromTheRegionThatHoldsIt) {
    Screen screen{with_colon()};
    screen.text("12:34").text("5", {{"layer", "last"}, {"x", 3.0}});
    EXPECT_EQ(screen.picture(), (Picture{{0x06, 0xdb, 0x4f, 0x6d}, 1}));
    screen.text("7", {{"layer", "second"}, {"x", 1.0}, {"width", 1.0}});
    EXPECT_EQ(screen.picture(), (Picture{{0x06, 0x07, 0x4f, 0x6d}, 0}));
    screen.text("8:9", {{"layer", "second"}, {"x", 1.0}, {"width", 2.0}});
    EXPECT_EQ(screen.picture(), (Picture{{0x06, 0xff, 0x6f, 0x6d}, 1}));
}

TEST(Text, FallsBackToPlainForms) {
    for (const auto& surface : {dotted(16), matrix(96, 5)}) {
        EXPECT_EQ(shown(surface, "Ée\u0301ñøß"), shown(surface, "Eenoss"));
    }
    for (const auto& surface : {dotted(16), matrix(96, 8)}) {
        EXPECT_EQ(shown(surface, "“a”‘b’–—−…"), shown(surface, "\"a\"'b'---..."));
        EXPECT_EQ(shown(surface, "a\u00a0b\tc\u200d\ufe0fq\u0323"), shown(surface, "a b cq"));
    }
}

TEST(Text, ShowsAPlaceholderForAnythingElse) {
    EXPECT_EQ(shown(dotless(5), "中\xff\x1b😀≠"), "49 49 49 49 49");
    EXPECT_EQ(shown(dotless(), std::string{"1\0"
                                           "2",
                                           3}),
              "06 49 5b 00");
}

TEST(Text, KeepsOnlyFittedSegments) {
    EXPECT_EQ(shown(digits({0x06, 0x7f}), "88"), "06 7f");
}

TEST(Text, ScrollsFromItsBeginningWhenItDoesNotFit) {
    Screen screen{dotless()};
    EXPECT_EQ(screen.text("12345").hex(), "06 5b 4f 66");
    EXPECT_EQ(screen.wait(), 750ms);
    EXPECT_EQ(screen.next().hex(), "5b 4f 66 6d");
    EXPECT_EQ(screen.wait(), 250ms);
    EXPECT_EQ(screen.pass(750ms).hex(), "6d 00 00 06");
    EXPECT_EQ(screen.pass(750ms).hex(), "06 5b 4f 66");
    EXPECT_EQ(screen.wait(), 750ms);
}

TEST(Text, RestsOnItsBeginningAfterItsRepeats) {
    Screen screen{dotless()};
    screen.text("12345", {{"speed", 10.0}, {"repeat", 2.0}});
    EXPECT_EQ(screen.pass(2399ms).hex(), "00 06 5b 4f");
    EXPECT_EQ(screen.pass(1ms).hex(), "06 5b 4f 66");
    EXPECT_EQ(screen.wait(), Screen::never);
}

TEST(Text, ScrollsAlwaysOrNeverWhenTold) {
    Screen screen{dotless()};
    EXPECT_EQ(screen.text("1234").wait(), Screen::never);
    EXPECT_EQ(screen.text("12345", {{"scroll", "never"}}).wait(), Screen::never);
    EXPECT_EQ(screen.hex(), "06 5b 4f 66");
    EXPECT_EQ(screen.text("1", {{"scroll", "always"}}).next().hex(), "00 00 00 06");
}

TEST(Text, ShownAgainKeepsScrollingAndBlinking) {
    const Options options{{"blink", true}};
    Screen screen{dotless()};
    screen.text("12345", options).pass(600ms);
    EXPECT_EQ(screen.text("12345", options).hex(), "00 00 00 00");
    EXPECT_EQ(screen.next().hex(), "4f 66 6d 00");
    EXPECT_EQ(screen.text("1234A", options).hex(), "06 5b 4f 66");
}

TEST(Text, HasALengthLimit) {
    Screen screen{matrix(32, 8)};
    EXPECT_EQ(screen.refusal(TextRequest{std::string(16384, 'x')}), std::nullopt);
    EXPECT_EQ(screen.refusal(TextRequest{std::string(16385, 'x')}), too_much);
}

TEST(BuiltinFont, DrawsATime) {
    EXPECT_EQ(Screen{matrix(24, 8)}.text("12:34").art(),
              "..#...##....###..#..#...\n"
              ".##..#..#......#.#..#...\n"
              "..#.....#.#....#.#..#...\n"
              "..#....#.....##..####...\n"
              "..#...#...#....#....#...\n"
              "..#..#.........#....#...\n"
              ".###.####...###.....#...\n"
              "........................\n");
}

TEST(BuiltinFont, FitsATimeAndFourDigitsOnEveryChip) {
    for (const auto& surface : {matrix(32, 8), matrix(24, 8), matrix(24, 16), matrix(16, 9)}) {
        EXPECT_EQ(Screen{surface}.text("20:48").wait(), Screen::never);
        EXPECT_EQ(Screen{surface}.text("8888").wait(), Screen::never);
    }
}

TEST(BuiltinFont, HasDigitsOfOneWidth) {
    for (const unsigned height : {5, 8, 16}) {
        std::set<std::size_t> bars;
        for (char digit = '0'; digit <= '9'; ++digit) {
            const auto art = Screen{matrix(32, height)}.text({digit, '|'}).art();
            bars.insert(art.rfind('#', art.find('\n', art.find('#'))) % 33);
        }
        EXPECT_EQ(bars.size(), 1U) << height;
    }
}

TEST(BuiltinFont, TellsEveryCharacterApart) {
    std::set<std::string> shapes;
    for (char character = ' '; character <= '~'; ++character) {
        EXPECT_TRUE(shapes.insert(shown(matrix(8, 8), {character})).second) << character;
    }
}

}  // namespace
}  // namespace aipled
