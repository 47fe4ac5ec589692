#include <gtest/gtest.h>

#include <algorithm>
#include <filesystem>
#include <string>

#include "screen.hpp"
#include "temporary_folder.hpp"
#include "type/direction.hpp"
#include "type/typesetter.hpp"

namespace aipled {
namespace {

constexpr const char* unifont = "/usr/share/fonts/X11/misc/unifont.pcf.gz";

/// With Unifont as the fallback, and also by the name "uni".
std::shared_ptr<Fonts> both() {
    static const auto fonts = [] {
        auto made = std::make_shared<Fonts>(unifont);
        made->add("uni", unifont, 0);
        return made;
    }();
    return fonts;
}

std::string art(const std::string& text, const char* font = "", unsigned width = 96) {
    return Screen(matrix(width, 16), both()).text(text, {{"font", font}}).art();
}

std::string builtin_art(const std::string& text, unsigned height = 16) {
    return Screen{matrix(96, height)}.text(text).art();
}

std::string warning(const std::shared_ptr<Fonts>& fonts, const char* text, unsigned height = 16) {
    const auto typesetter =
        make_matrix_typesetter(matrix(96, height), Purpose::text, std::nullopt, fonts, "");
    typesetter->set(text);
    return typesetter->warning();
}

TEST(Fallback, SetsTheWholeLineWhenALetterNeedsIt) {
    for (const char* text : {"你好 21°C", "Tiếng Việt", "שלום", "สวัสดี"}) {
        EXPECT_EQ(art(text), art(text, "uni")) << text;
        EXPECT_NE(art(text), builtin_art(text)) << text;
    }
}

TEST(Fallback, GivesALoneSymbolAndLeavesTheRest) {
    EXPECT_EQ(art("Hi ☎").substr(0, 20), builtin_art("Hi").substr(0, 20));
    EXPECT_NE(art("Hi ☎"), builtin_art("Hi ☎"));
}

TEST(Fallback, StandsBesideNarrowDigitsWhereThatFits) {
    EXPECT_EQ(Screen(matrix(24, 16), both()).text("21度").wait(), Screen::never);
}

TEST(Fallback, GrowsWithTheLayer) {
    const auto lit = [](unsigned height) {
        const auto rows = Screen(matrix(96, height), both()).text("中").art();
        return std::count(rows.begin(), rows.end(), '#');
    };
    EXPECT_EQ(lit(32), 4 * lit(16));
}

TEST(Fallback, PutsAMarkOverItsLetter) {
    const auto marked = art("ดี|");
    EXPECT_NE(marked, art("ด|"));
    EXPECT_EQ(marked.substr(8 * 97, 97), art("ด|").substr(8 * 97, 97));
}

TEST(Fallback, IsNotOpenedUnlessItWouldHelp) {
    const auto fonts = std::make_shared<Fonts>("/nowhere/unifont.pcf.gz");
    EXPECT_EQ(warning(fonts, "Grüße “Привет” – 21℃… 😀\xff"), "");
    EXPECT_EQ(warning(fonts, "你好", 15), "");
    EXPECT_EQ(warning(fonts, "你好"),
              "some characters need Unifont, but /nowhere/unifont.pcf.gz cannot be used: No such "
              "file or directory; install the package xfonts-unifont");
}

TEST(Fallback, CostsOnlyItsCharactersWhileMissingOrDamaged) {
    const TemporaryFolder folder;
    const auto file = folder.path() / "unifont.pcf.gz";
    Screen screen{matrix(96, 16), std::make_shared<Fonts>(file)};
    EXPECT_EQ(screen.text("Grüße 中").art(), builtin_art("Grüße 中"));
    folder.write("unifont.pcf.gz", "junk");
    std::filesystem::last_write_time(file, std::filesystem::last_write_time(file) - 1h);
    EXPECT_EQ(screen.text("Öl 中").art(), builtin_art("Öl 中"));
    std::filesystem::copy_file(unifont, file, std::filesystem::copy_options::overwrite_existing);
    EXPECT_EQ(screen.text("中").art(), art("中", "uni"));
}

TEST(Direction, ReordersMirrorsAndJoins) {
    const auto visual = [](const char* text) { return in_visual_order(text, true).characters; };
    EXPECT_EQ(visual("אב (ג) 12"), U"12 (\u05d2) \u05d1\u05d0");
    EXPECT_EQ(visual("a אב b"), U"a \u05d1\u05d0 b");
    // Seen, lam with alef, and meem.
    EXPECT_EQ(visual("سلام"), U"\ufee1\ufefc\ufeb3");
    EXPECT_EQ(visual("ب\u200cب"), U"\ufe8f\ufe8f");
    EXPECT_EQ(visual("a\u200fb"), U"ab");
}

TEST(Direction, JoinsLamAndAlefAcrossTheirVowels) {
    const auto visual = [](const char* text) { return in_visual_order(text, true).characters; };
    EXPECT_EQ(visual("\u0644\u064e\u0627"), U"\ufefb\u064e");
    EXPECT_EQ(visual("\u0644\u064e\u0651\u0623"), U"\ufef7\u064e\u0651");
    // Before another letter, the vowel stays on its lam.
    EXPECT_EQ(visual("\u0644\u064e\u0645"), U"\ufee2\ufedf\u064e");
}

TEST(Direction, OrdersGroupsOfArabicDigitsWithNoLetterBesideThem) {
    const auto visual = [](const char* text) { return in_visual_order(text, true).characters; };
    EXPECT_EQ(visual("\u0661\u0662-\u0663"), U"\u0663-\u0661\u0662");
    EXPECT_EQ(visual("\u0661\u0662:\u0663"), U"\u0661\u0662:\u0663");
}

TEST(Direction, StillOrdersATextWithThousandsOfBrackets) {
    std::string text = "א";
    std::u32string expected;
    for (int count = 0; count < 2000; ++count) {
        text += "(ב]";
        expected += U"[\u05d1)";
    }
    EXPECT_TRUE(in_visual_order(text, true).characters == expected + U"\u05d0");
}

TEST(Direction, IsThatOfTheFirstLetterExceptInANumber) {
    EXPECT_TRUE(in_visual_order("12 אב a", true).right_to_left);
    EXPECT_FALSE(in_visual_order("a אב", true).right_to_left);
    EXPECT_EQ(in_visual_order("-5א", false).characters, U"-5\u05d0");
}

TEST(Direction, StartsOnTheRightAndScrollsTheOtherWay) {
    EXPECT_EQ(art("ש", "", 16), art("ש ", "", 16));
    Screen screen{matrix(16, 16), both()};
    EXPECT_EQ(screen.text("שלום").art(), art("של", "", 16));
    EXPECT_EQ(screen.pass(500ms + 8 * 50ms).art(), art("לו", "", 16));
}

}  // namespace
}  // namespace aipled
