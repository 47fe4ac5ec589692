#include <gtest/gtest.h>
#include <sys/fsuid.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <sstream>

#include "screen.hpp"
#include "temporary_folder.hpp"

namespace aipled {
namespace {

constexpr const char* unifont_file = "/usr/share/fonts/X11/misc/unifont.pcf.gz";
constexpr const char* dejavu = "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf";

/// Eight rows, with only an "e", which is a slope.
constexpr std::string_view slope_bdf = R"(STARTFONT 2.1
FONT slope
SIZE 8 72 72
FONTBOUNDINGBOX 3 8 0 -1
STARTPROPERTIES 2
FONT_ASCENT 7
FONT_DESCENT 1
ENDPROPERTIES
CHARS 1
STARTCHAR e
ENCODING 101
SWIDTH 375 0
DWIDTH 3 0
BBX 2 2 0 -1
BITMAP
80
40
ENDCHAR
ENDFONT
)";

std::shared_ptr<Fonts> with(const std::filesystem::path& file, unsigned size = 0) {
    auto fonts = std::make_shared<Fonts>();
    fonts->add("mine", file, size);
    return fonts;
}

Options mine() {
    return {{"font", "mine"}};
}

std::string complaint(const std::filesystem::path& file, unsigned size = 0) {
    try {
        with(file, size);
    } catch (const std::runtime_error& error) {
        return error.what();
    }
    return "";
}

TEST(Fonts, FallBackToThePlainFormAndThenToTheBuiltinFont) {
    const TemporaryFolder folder;
    EXPECT_EQ(
        Screen(matrix(8, 8), with(folder.write("a.bdf", slope_bdf))).text("eé!", mine()).art(),
        "......#.\n"
        "......#.\n"
        "......#.\n"
        "......#.\n"
        "......#.\n"
        "........\n"
        "#..#..#.\n"
        ".#..#...\n");
}

TEST(Fonts, GiveWayToTheBuiltinFontOnTooFewRowsUnlessSized) {
    const TemporaryFolder folder;
    const auto file = folder.write("a.bdf", slope_bdf);
    const auto builtin = Screen{matrix(8, 5)}.text("e").art();
    EXPECT_EQ(Screen(matrix(8, 5), with(file)).text("e", mine()).art(), builtin);
    EXPECT_NE(Screen(matrix(8, 5), with(file, 8)).text("e", mine()).art(), builtin);
}

TEST(Fonts, LeaveToTheBuiltinFontALetterThatTheyLackInEveryForm) {
    const TemporaryFolder folder;
    EXPECT_EQ(
        Screen(matrix(16, 8), with(folder.write("a.bdf", slope_bdf))).text("üЖ", mine()).art(),
        Screen{matrix(16, 8)}.text("üЖ").art());
}

TEST(Fonts, AreReadInTheirOwnEncoding) {
    const std::filesystem::path folder = "/usr/share/fonts/X11/misc";
    const auto art = [&](const std::string& font, const char* text) {
        return Screen(matrix(64, 16), with(folder / (font + ".pcf.gz"))).text(text, mine()).art();
    };
    EXPECT_EQ(art("5x8-KOI8-R", "Привет°"), art("5x8", "Привет°"));
    EXPECT_EQ(art("5x8-ISO8859-2", "Łódź žluť"), art("5x8", "Łódź žluť"));
    EXPECT_EQ(art("5x8-ISO8859-7", "Γειά"), art("5x8", "Γειά"));
    EXPECT_EQ(art("5x8-ISO8859-15", "5€"), art("5x8", "5€"));
    // Its code stands for a Cyrillic letter there.
    EXPECT_EQ(art("5x8-KOI8-R", "é"), art("5x8", "e"));
    for (const char* font : {"jiskan16", "gb16st"}) {
        // The sign for "one" is a single stroke.
        const auto one = art(font, "一");
        EXPECT_NE(one.find(std::string(12, '#')), std::string::npos) << font;
        EXPECT_LT(std::count(one.begin(), one.end(), '#'), 24) << font;
    }
}

TEST(Fonts, NameAnEncodingThatTheyDoNotKnow) {
    const TemporaryFolder folder;
    EXPECT_EQ(with(folder.write("a.bdf", slope_bdf))->choose("mine", 8, false).warning, "");
    std::string font{slope_bdf};
    constexpr std::string_view count = "PROPERTIES 2";
    font.replace(font.find(count), count.size(),
                 "PROPERTIES 4\nCHARSET_REGISTRY \"Runes\"\nCHARSET_ENCODING \"850\"");
    const auto choice = with(folder.write("b.bdf", font))->choose("mine", 8, false);
    EXPECT_TRUE(choice.face->has(U'e'));
    EXPECT_EQ(choice.warning,
              "font \"mine\" has the unknown encoding \"Runes-850\", so its letters may be wrong; "
              "use its Unicode twin, whose encoding is ISO10646-1");
}

TEST(Fonts, AreFoundInAnyLetterCase) {
    const auto fonts = with(dejavu);
    EXPECT_EQ(Screen(matrix(24, 16), fonts).text("g", {{"font", std::string("MINE")}}).art(),
              Screen(matrix(24, 16), fonts).text("g", mine()).art());
}

TEST(Fonts, OfTheDisplayApplyUnlessTheCallNamesAnother) {
    const auto fonts = with(dejavu);
    Screen screen{matrix(24, 16)};
    screen.stack.refit(matrix(24, 16), fonts, "mine");
    EXPECT_EQ(screen.text("g").art(), Screen(matrix(24, 16), fonts).text("g", mine()).art());
    EXPECT_EQ(screen.text("g", {{"font", ""}}).art(), Screen{matrix(24, 16)}.text("g").art());
}

TEST(Fonts, ScrollChineseFromUnifontAcross24By16) {
    Screen screen{matrix(24, 16), with(unifont_file)};
    const auto row = [&](int y) { return screen.art().substr(y * 25, 24); };
    screen.text("一中一", mine());
    EXPECT_EQ(row(0), ".......................#");
    EXPECT_EQ(row(7), "###############...#....#");
    for (int step = 0; step < 16; ++step) {
        screen.next();
    }
    EXPECT_EQ(row(7), "..#....#....#...########");
    EXPECT_EQ(row(15), ".......#................");
}

TEST(Fonts, PutAVowelOfHebrewOrArabicOnItsLetter) {
    constexpr unsigned width = 48;
    for (const char* file : {dejavu, unifont_file}) {
        Screen screen{matrix(width, 24), with(file)};
        const auto frame_of = [&](const std::string& text) {
            return screen.text(text, {{"font", "mine"}, {"align", "left"}}).picture().frame;
        };
        for (const auto& [letter, vowel] : {std::pair{"\u05d1", "\u05b8"}, {"\u0628", "\u064e"}}) {
            const Frame bare = frame_of(letter);
            const Frame marked = frame_of(letter + std::string{vowel});
            std::size_t last_of_letter = 0;
            std::size_t last = 0;
            for (std::size_t at = 0; at < bare.size(); ++at) {
                last_of_letter = std::max(last_of_letter, bare[at] != 0 ? at % width : 0);
                last = std::max(last, marked[at] != 0 ? at % width : 0);
            }
            EXPECT_NE(marked, bare) << file << letter;
            EXPECT_EQ(last, last_of_letter) << file << letter;
        }
    }
}

TEST(Fonts, AreAntiAliasedOnlyOnGreyChips) {
    const auto greys = [](unsigned levels) {
        const auto frame =
            Screen(matrix(16, 9, levels), with(dejavu)).text("Sa", mine()).picture().frame;
        EXPECT_GT(*std::max_element(frame.begin(), frame.end()), 128);
        return std::count_if(frame.begin(), frame.end(),
                             [](int level) { return level % 255 != 0; });
    };
    EXPECT_EQ(greys(2), 0);
    EXPECT_GT(greys(256), 10);
}

TEST(Fonts, DrawTheSameAfterTheGlyphCacheHasOverflowed) {
    const auto fonts = with(dejavu);
    Screen screen{matrix(24, 16), fonts};
    const auto before = screen.text("Ag", mine()).art();
    for (unsigned height = 100; height < 110; ++height) {
        Screen(matrix(8, height), fonts).text("ABCDEFGHIJKLMNOPQRSTUVWXYZ", mine());
    }
    EXPECT_EQ(screen.art(), before);
}

TEST(Fonts, SayWhyAFileCannotBeUsed) {
    const TemporaryFolder folder;
    EXPECT_EQ(complaint(folder.path() / "absent"), "No such file or directory");
    EXPECT_EQ(complaint(folder.path()), "it is not a file");
    EXPECT_TRUE(complaint(folder.write("text", "hello")).starts_with("it is not a whole BDF"));
    EXPECT_EQ(complaint(dejavu, 257), "its size must be at most 256 pixels");
    std::filesystem::copy_file(unifont_file, folder.path() / "cut.gz");
    std::filesystem::resize_file(folder.path() / "cut.gz", 5000);
    EXPECT_EQ(complaint(folder.path() / "cut.gz"), "its gzip data is damaged or cut short");
}

TEST(Fonts, SayThatAFileMayNotBeRead) {
    const TemporaryFolder folder;
    const auto file = folder.write("private.bdf", slope_bdf);
    std::filesystem::permissions(folder.path(), std::filesystem::perms{0711});
    std::filesystem::permissions(file, std::filesystem::perms::none);
    // Root would read it all the same.
    constexpr uid_t nobody = 65534;
    setfsuid(nobody);
    const bool is_readable = std::ifstream{file}.is_open();
    const std::string said = complaint(file);
    setfsuid(geteuid());
    if (is_readable) {
        GTEST_SKIP() << "this root cannot act as another user";
    }
    EXPECT_EQ(said, "Permission denied");
}

TEST(Fonts, AreRefusedIfTheirOnlySizeIsTooTallToDraw) {
    const TemporaryFolder folder;
    std::string font{slope_bdf};
    constexpr std::string_view ascent = "FONT_ASCENT 7";
    font.replace(font.find(ascent), ascent.size(), "FONT_ASCENT 256");
    EXPECT_EQ(complaint(folder.write("tall.bdf", font)), "it has no size that can be drawn");
}

TEST(Fonts, AreRefusedIfNoCharacterLeadsToAGlyph) {
    const TemporaryFolder folder;
    std::ostringstream file;
    file << std::ifstream{dejavu, std::ios::binary}.rdbuf();
    std::string font = file.str();
    // Without a character map, FreeType would make one from the glyphs' names in "post".
    for (const char* table : {"cmap", "post"}) {
        font.at(font.find(table)) = 'x';
    }
    EXPECT_EQ(complaint(folder.write("bare.ttf", font)), "it maps no characters to its glyphs");
}

}  // namespace
}  // namespace aipled
