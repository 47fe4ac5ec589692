#include <gtest/gtest.h>

#include <array>

#include "text/letter_case.hpp"
#include "text/nearest.hpp"
#include "text/printable.hpp"

namespace aipled {
namespace {

using namespace std::string_view_literals;

TEST(Printable, LeavesOrdinaryTextAlone) {
    EXPECT_EQ(printable("21°C 温度 😀 %s {} \\"), "21°C 温度 😀 %s {} \\");
}

TEST(Printable, EscapesWhatATerminalWouldObey) {
    EXPECT_EQ(printable("a\n\r\t\x1b[2J\0\x7f"sv), R"(a\n\r\t\x1b[2J\x00\x7f)");
    // NOLINTNEXTLINE(misc-misleading-bidirectional)
    EXPECT_EQ(printable("\xc2\x9b\xe2\x80\xa8\xe2\x80\xae"), R"(\u{9b}\u{2028}\u{202e})");
}

TEST(Printable, EscapesBadBytesOneByOne) {
    EXPECT_EQ(printable("\xe9t\xc0\x80"), R"(\xe9t\xc0\x80)");
    EXPECT_EQ(printable("\xed\xa0\x80"), R"(\xed\xa0\x80)");
    EXPECT_EQ(printable("\xf4\x90\x80\x80"), R"(\xf4\x90\x80\x80)");
    EXPECT_EQ(printable("\xe2\x82\xac"sv.substr(0, 2)), R"(\xe2\x82)");
    EXPECT_EQ(printable("\xc2\xb0"sv.substr(0, 1)), R"(\xc2)");
}

TEST(Printable, EscapesTheNoncharactersThatSdBusRefuses) {
    EXPECT_EQ(printable("\xef\xb7\x90\xef\xbf\xbe\xf4\x8f\xbf\xbf"),
              R"(\u{fdd0}\u{fffe}\u{10ffff})");
}

TEST(InQuotes, CutsLongTextBetweenCharacters) {
    const std::string eighty = std::string(79, 'x') + "°";
    EXPECT_EQ(in_quotes(eighty), '"' + eighty + '"');
    EXPECT_EQ(in_quotes(eighty + "°"), '"' + eighty + "...\"");
}

TEST(DidYouMean, FindsSlipsAndShortForms) {
    constexpr std::array known{"clk"sv, "brightness"sv, "speed-khz"sv, "digits"sv, "digit-order"sv};
    EXPECT_EQ(did_you_mean("lck", known), "; did you mean \"clk\"?");
    EXPECT_EQ(did_you_mean("BRIGTHNES", known), "; did you mean \"brightness\"?");
    EXPECT_EQ(did_you_mean("speed", known), "; did you mean \"speed-khz\"?");
    EXPECT_EQ(did_you_mean("digit", known), "; did you mean \"digits\"?");
    EXPECT_EQ(did_you_mean("digit_order", known), "; did you mean \"digit-order\"?");
    EXPECT_EQ(did_you_mean("colour", known), "");
    EXPECT_EQ(did_you_mean("", known), "");
    EXPECT_EQ(did_you_mean("clk" + std::string(100, 'k'), known), "");
}

TEST(LetterCase, ChangesOnlyAsciiLetters) {
    EXPECT_EQ(lower_case("@AZ[É"), "@az[É");
    EXPECT_EQ(upper_case("`az{é"), "`AZ{é");
}

}  // namespace
}  // namespace aipled
