#include "snippets.hpp"
#include "text/letter_case.hpp"

namespace aipled {
namespace {

using namespace std::string_literals;

const std::string clean = oven + panel + "scan-keys = false\n" + sign + "mode = '24x16'\n";

void expect_same_as_clean(const std::string& text) {
    SCOPED_TRACE(text);
    expect_same_displays(parsed(text), parsed(clean));
}

std::string replaced(std::string text, std::string_view old, std::string_view with) {
    for (auto at = text.find(old); at != std::string::npos; at = text.find(old, at + with.size())) {
        text.replace(at, old.size(), with);
    }
    return text;
}

std::string utf16(std::u16string_view start, std::string_view ascii, bool big_endian) {
    std::string bytes;
    for (const char16_t unit : std::u16string(start) + std::u16string(ascii.begin(), ascii.end())) {
        bytes += static_cast<char>(big_endian ? unit >> 8 : unit);
        bytes += static_cast<char>(big_endian ? unit : unit >> 8);
    }
    return bytes;
}

TEST(Document, AnyLineEndAndAByteOrderMarkChangeNothing) {
    expect_same_as_clean("\xef\xbb\xbf" + clean);
    expect_same_as_clean(replaced(clean, "\n", "\r\n"));
    expect_same_as_clean(replaced(clean, "\n", "\r"));
    expect_same_as_clean(clean.substr(0, clean.size() - 1));
    expect_same_as_clean(clean + "\x1a");
}

TEST(Document, Utf16IsReadWithOrWithoutItsMark) {
    for (const bool big_endian : {false, true}) {
        expect_same_as_clean(utf16(u"\ufeff# 温度\r\n", replaced(clean, "\n", "\r\n"), big_endian));
        expect_same_as_clean(utf16(u"", clean, big_endian));
        const DisplayConfig display = only_display(
            utf16(u"\ufeff[display.a]\ndevice='/dev/é😀'\n", "chip='aip1652'", big_endian));
        EXPECT_EQ(display.tiles[0].device, "/dev/é😀");
    }
}

TEST(Document, ACommentMayHoldAnything) {
    expect_same_as_clean(
        "# K\xfc"
        "che \x93\x01\x94 “it's\" [[[[[[[[[[ ..........\n" +
        clean);
}

TEST(Document, SpacesPastedFromAWebPageAreSpaces) {
    expect_same_as_clean(replaced(clean, "=", "\u00a0=\u200b\u3000"));
}

TEST(Document, LetterCaseIsIgnoredInKeysAndFixedWords) {
    expect_same_as_clean(upper_case(clean));
    expect_same_as_clean(replaced(clean, "[display.panel]", "[Display.\"Panel\"]"));
}

TEST(Document, LetterCaseIsKeptInPathsAndNames) {
    EXPECT_EQ(only_display("[DISPLAY.A]\nCHIP='TM1652'\nDEVICE='/dev/ttyAMA0'").tiles[0].device,
              "/dev/ttyAMA0");
    EXPECT_EQ(only_display(replaced(oven, "17", "'Spi_Clk'")).tiles[0].lines[clock_pin],
              LineId{.name = "Spi_Clk"});
}

TEST(Document, NumbersAndSwitchesMayBeInQuotes) {
    for (const char* pin : {"'17'", "\"gpio17\"", "'GPIO17'", "' 17 '", "17.0", "0x11"}) {
        expect_same_as_clean(replaced(clean, "17", pin));
    }
    expect_same_as_clean(replaced(clean, "false", "'False'"));
}

TEST(Document, MarksInsideTextAreText) {
    for (const char* path : {R"("#'\"[.=x")", R"('''#'"[.=x''')", R"("""#'"[.=x""")"}) {
        EXPECT_EQ(
            only_display("[display.a]\ndevice="s + path + "#\xff\nchip='aip1652'").tiles[0].device,
            "#'\"[.=x");
    }
    EXPECT_EQ(only_display("[display.a]\ndevice='''A'''''\nCHIP='aip1652'").tiles[0].device, "A''");
}

TEST(Document, KeysThatDifferOnlyInCaseAreAMistake) {
    expect_mistake(oven + "CLK = 4", 6, "letter case is ignored");
    expect_mistake(oven + "\"CLK\" = 4", 6, "\"clk\" is already on line 3");
    expect_mistake(oven + "[display.OVEN]\nchip='aip1616'", 6, "letter case is ignored");
}

TEST(Document, WhatCopyingFromAPageDidIsNamed) {
    expect_mistake(oven + "on-stop = “blank”", 6, "“ is a curly quote");
    expect_mistake(oven + "on-stop = \"blank”\n", 6, "” is a curly quote");
    expect_mistake(oven + "on-stop = \x93keep\x94", 6, "\\x93 is a curly quote");
    expect_mistake("```toml\n" + oven + "```", 1, "Markdown");
    expect_mistake(oven + "on–stop = 'keep'", 6, "typographic dash");
    expect_mistake(oven + "brightness ＝ 5", 6, "U+FF1D");
}

TEST(Document, AnEncodingThatCannotBeKnownIsRefused) {
    expect_mistake(panel +
                       "keys = ['K\xfc"
                       "che']",
                   6, "\\xfc is not UTF-8");
    expect_mistake(utf16(u"\ufeff", oven, false) + "#", 6, "middle of a character");
    expect_mistake("\xff\xfe\0\0#\0\0\0"s, 1, "UTF-32");
    expect_mistake(oven + "\0"s, 6, "U+0000");
}

TEST(Document, SyntaxMistakesHaveTheirLine) {
    expect_mistake(oven + "on-stop = blank", 6, "text needs quotes, as in \"blank\"");
    expect_mistake(meter + "device = /dev/serial0", 6, "as in \"/dev/serial0\"");
    expect_mistake(oven + "on-stop = 'blank\n\n", 6, "the closing ' is missing");
    expect_mistake(oven + "brightness 5\n\n", 6, "expected '='");
    expect_mistake(oven + "brightness =\n\n", 6, "expected value");
    expect_mistake(replaced(oven, "\n", "\r\n") + "[display.b\r\n", 6, "expected ']'");
}

TEST(Document, WhatWouldBreakTheParserIsRefused) {
    const auto times = [](unsigned count, const char* piece) {
        return numbered(count, [&](unsigned) { return piece; });
    };
    expect_mistake("\n" + times(100'000, "a.") + "a = 1", 2, "more than 8 parts");
    expect_mistake("\n[" + times(60'000, "'a'.") + "a]", 2, "more than 8 parts");
    expect_mistake("\na = " + times(100'000, "["), 2, "more than 8 deep");
    expect_mistake("\na = " + times(50'000, "{a="), 2, "more than 8 deep");
    expect_mistake("\n" + times(100'000, "a") + " = [1]", 2, "too long");
    expect_mistake("\na = \"\"\"\\\n é\"\"\"", 2, "only ASCII can follow");
    EXPECT_TRUE(parsed(std::string(256 * 1024, '\n')).displays.empty());
    expect_mistake(std::string(256 * 1024 + 1, '\n'), 1, "256 KiB");
}

TEST(Document, AMessageHoldsNoControlCharacters) {
    expect_mistake(oven + R"("\u001b[2J{}" = 1)", 6, R"(unknown key "\x1b[2j{}")");
    expect_mistake(oven + R"(gpiochip = "a\u0000b")", 6, R"(control characters, not "a\x00b")");
}

}  // namespace
}  // namespace aipled
