#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <algorithm>
#include <map>
#include <string>

#include "screen.hpp"
#include "type/characters.hpp"
#include "type/repertoire.hpp"

namespace aipled {
namespace {

std::u32string letters_from(char32_t first, char32_t last) {
    std::u32string letters;
    for (char32_t character = first; character <= last; ++character) {
        if (is_letter(character)) {
            letters += character;
        }
    }
    return letters;
}

/// Latin-1 and Latin Extended-A, with Romanian.
std::u32string latin() {
    return letters_from(U'A', U'ſ') + U"ȘșȚț";
}
std::u32string greek() {
    return letters_from(U'Ά', U'ώ');
}
std::u32string cyrillic() {
    return letters_from(U'Ѐ', U'џ') + U"ҐґҒғҖҗҚқҢңҮүҰұҲҳҶҷҺһӘәӢӣӨөӮӯ";
}

std::string drawn(std::u32string_view text, unsigned height = 8, unsigned width = 32) {
    return Screen{matrix(width, height)}.text(encode_text(text), {{"scroll", "never"}}).art();
}

TEST(Repertoire, HasEveryLetterAndNoAccentedOneLooksLikeItsPlainForm) {
    const auto letters = latin() + greek() + cyrillic();
    ASSERT_EQ(letters.size(), 442U);
    for (const unsigned height : {8, 9, 12, 16}) {
        const auto blank = drawn(U" ", height);
        const auto unknown_one = drawn(U"中", height);
        for (const char32_t letter : letters) {
            SCOPED_TRACE(encode_text({&letter, 1}) + " on " + std::to_string(height));
            const auto shape = drawn({&letter, 1}, height);
            EXPECT_NE(shape, blank);
            EXPECT_NE(shape, unknown_one);
            if (const auto parts = decomposed(letter); parts.size() > 1) {
                EXPECT_EQ(drawn(parts, height), shape);
                EXPECT_NE(drawn(parts.substr(0, 1), height), shape);
            }
            // People type the ordinal sign for degrees.
            if (letter > U'~' && letter != U'º') {
                EXPECT_NE(drawn(plain_form(letter), height), shape);
            }
        }
    }
}

TEST(Repertoire, TellsTheLettersOfEachScriptApart) {
    // Comma and cedilla are two spellings of one letter, and the others are one shape in print.
    constexpr std::u32string_view doubles = U"ȘșȚțĐ";
    for (const auto& script : {latin(), greek(), cyrillic()}) {
        std::map<std::string, char32_t> seen;
        for (const char32_t letter : script) {
            const auto [other, is_new] = seen.emplace(drawn({&letter, 1}), letter);
            EXPECT_TRUE(is_new || doubles.find(letter) != std::u32string_view::npos)
                << encode_text(std::u32string{other->second, letter});
        }
    }
}

RC_GTEST_PROP(Repertoire, DrawsAWordTheSameComposedOrDecomposed, ()) {
    static const auto letters = latin() + greek() + cyrillic();
    std::u32string word;
    std::u32string parts;
    for (int count = *rc::gen::inRange(1, 9); count > 0; --count) {
        word += letters[*rc::gen::resize(100, rc::gen::inRange<std::size_t>(0, letters.size()))];
        parts += decomposed(word.back());
    }
    const auto height = *rc::gen::resize(100, rc::gen::inRange(8U, 25U));
    RC_ASSERT(drawn(word, height, 96) == drawn(parts, height, 96));
}

TEST(Repertoire, HasAShapeOfItsOwnForEachSign) {
    std::map<std::string, char32_t> seen;
    // clang-format off
    const std::u32string signs = U"¡¢£¤¥¦§©«¬®±²³¶·¹»¼½¾¿×÷€₩₪₫₴₹₺₽₿‰⁻₂№←↑→↓↔↕↖↗↘↙√∞≈≠≤≥"
                                 U"█■□▲▶▼◀○●☀☁☂★☺♥♪⚠⚡✓✗❄中0123456789x*/\"";
    // clang-format on
    for (const char32_t sign : signs) {
        const auto [other, is_new] = seen.emplace(drawn({&sign, 1}), sign);
        EXPECT_TRUE(is_new) << encode_text(std::u32string{other->second, sign});
    }
}

TEST(Repertoire, GivesEachCharacterNothingOrARectangleOfAtMostEightRows) {
    for (char32_t character = 0; character < 0x20000; ++character) {
        if (const auto rows = regular_rows_of(character); !rows.empty()) {
            const auto stride = std::min(rows.find(' '), rows.size()) + 1;
            const std::size_t height = std::count(rows.begin(), rows.end(), ' ') + 1;
            EXPECT_EQ(rows.size() + 1, stride * height) << rows;
            EXPECT_LE(height, 8U) << rows;
        }
    }
}

TEST(Repertoire, HasAPlaceholderThatIsLikeNoDigit) {
    EXPECT_EQ(drawn(U"中", 8, 5), "#.#.#\n.#.#.\n#.#.#\n.#.#.\n#.#.#\n.#.#.\n#.#.#\n.....\n");
    EXPECT_EQ(drawn(U"中", 5, 4), "#.#.\n.#.#\n#.#.\n.#.#\n#.#.\n");
}

TEST(Repertoire, LeavesPlainFormsToFiveRowsAndToWhatItLacks) {
    EXPECT_EQ(drawn(U"Grüße", 5), drawn(U"Grusse", 5));
    EXPECT_EQ(drawn(U"ế“…”"), drawn(U"e\"...\""));
}

TEST(BuiltinFont, PutsAColonBetweenFullHeightDigitsOn16Columns) {
    const auto frame = Screen{matrix(16, 9, 256)}.text("20:48").picture().frame;
    for (const int row : {3, 5}) {
        EXPECT_EQ(Frame(&frame[row * 16 + 6], &frame[row * 16 + 9]), (Frame{255, 40, 40}));
    }
    EXPECT_EQ(Screen{matrix(16, 8)}.text("20:48").art(),
              "###.###..#.#.###\n"
              "..#.#.#..#.#.#.#\n"
              "..#.#.#..#.#.#.#\n"
              "###.#.#..###.###\n"
              "#...#.#....#.#.#\n"
              "#...#.#....#.#.#\n"
              "###.###....#.###\n"
              ".......##.......\n");
}

TEST(BuiltinFont, FitsAUnitBesideThreeDigitsOn16Columns) {
    const auto dashes = Screen{matrix(16, 9)}.show(NumberRequest{12345}).art();
    for (const char* unit : {"%", "V", "W", "€", "$", "A"}) {
        EXPECT_NE(Screen{matrix(16, 9)}.show(NumberRequest{100}, {{"unit", unit}}).art(), dashes)
            << unit;
    }
    // Words keep their letters, and scroll.
    EXPECT_NE(Screen{matrix(16, 9)}.text("VWV").wait(), Screen::never);
}

}  // namespace
}  // namespace aipled
