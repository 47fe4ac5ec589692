#include "type/repertoire.hpp"

#include <algorithm>
#include <span>
#include <vector>

#include "type/letter_drawings.hpp"
#include "type/symbol_drawings.hpp"

namespace aipled {
namespace {

constexpr std::size_t row_count = 8;
/// The rows above a small letter.
constexpr std::size_t accent_rows = 2;
constexpr char32_t acute = U'\u0301';
constexpr char32_t comma = U'\u0326';
constexpr char32_t cedilla = U'\u0327';
/// An accent of two rows would run into their stems, so they give up a row for it.
constexpr std::u32string_view open_at_the_top = U"UWijuwyιυω";

constexpr std::span<const Drawing> tables[] = {regular_drawings, latin_drawings, greek_drawings,
                                               cyrillic_drawings, symbol_drawings};

/// Each of `these` is drawn as the one in its place in `those`.
struct Twins {
    std::u32string_view these;
    std::u32string_view those;
};

// clang-format off
constexpr Twins twins[] = {
    // Latin
    {U"Đµ", U"Ðμ"},
    // Greek
    {U"ΑΒΕΖΗΙΚΜΝΟΡΤΥΧκο", U"ABEZHIKMNOPTYXĸo"},
    // Cyrillic
    {U"ЅІЈАВГЕКМНОПРСТФХҮӘӨ", U"SIJABΓEKMHOΠPCTΦXYƏΘ"},
    {U"аекорсухѕіјћүһә", U"aeĸopcyxsijħγhə"},
    // Symbols
    {U"⬅⬆➡⬇➔►◄▴▾❤♡✔✘✕✖❌☼⭐☆♫❅❆☔🙂∆∑", U"←↑→↓→▶◀▲▼♥♥✓✗✗✗✗☀★★♪❄❄☂☺ΔΣ"},
};

enum class Place { above, below, below_right };

/// Drawn twice, to sit in the middle of a letter of any width.
struct Accent {
    char32_t mark;
    Place place;
    std::string_view on_even;
    std::string_view on_odd;
};

constexpr Accent accents[] = {
    {U'\u0300', Place::above, "#... .#..", "#.. .#."},              // grave
    {acute, Place::above, "...# ..#.", "..# .#."},
    {U'\u0302', Place::above, ".##. #..#", ".#. #.#"},          // circumflex
    {U'\u0303', Place::above, ".#.# #.#.", ".##.# #..#."},      // tilde
    {U'\u0304', Place::above, "####", "###"},                   // macron
    {U'\u0306', Place::above, "#..# .##.", "#...# .###."},      // breve
    {U'\u0307', Place::above, ".#", "#"},                       // dot
    {U'\u0308', Place::above, "#..#", "#.#"},                   // diaeresis
    {U'\u030a', Place::above, "## ##", "### #.#"},              // ring
    {U'\u030b', Place::above, ".#.# .#.#", "..#.# .#.#."},      // double acute
    {U'\u030c', Place::above, ".#.# ..#.", "#.# .#."},          // caron
    {comma, Place::below, "#.", "#"},
    {cedilla, Place::below, "##", "##."},
    {U'\u0328', Place::below_right, ".#", ".#"},                // ogonek
};
// clang-format on

static_assert(std::all_of(std::begin(twins), std::end(twins),
                          [](const Twins& t) { return t.these.size() == t.those.size(); }));
static_assert(std::all_of(std::begin(tables), std::end(tables), [](auto table) {
    return std::is_sorted(table.begin(), table.end(), [](const Drawing& a, const Drawing& b) {
        return a.character < b.character;
    });
}));

char32_t twin_of(char32_t character) {
    for (const auto& [these, those] : twins) {
        if (const auto at = these.find(character); at != std::u32string_view::npos) {
            return those[at];
        }
    }
    return character;
}

std::string_view drawn(char32_t character) {
    for (const auto& table : tables) {
        if (const auto rows = find_rows(table, character); !rows.empty()) {
            return rows;
        }
    }
    return {};
}

int width_of(std::string_view rows) {
    return static_cast<int>(std::min(rows.find(' '), rows.size()));
}

struct Part {
    std::string_view rows;
    int left = 0;
    std::size_t top = 0;
};

/// The parts laid over each other, as wide as their lit columns.
std::string joined(const std::vector<Part>& parts) {
    std::vector<std::pair<int, std::size_t>> lit;
    for (const auto& [rows, left, top] : parts) {
        const std::size_t stride = width_of(rows) + 1;
        for (auto at = rows.find('#'); at != std::string_view::npos; at = rows.find('#', at + 1)) {
            lit.emplace_back(left + static_cast<int>(at % stride), top + at / stride);
        }
    }
    const auto [first, last] = std::minmax_element(lit.begin(), lit.end());
    const std::size_t stride = last->first - first->first + 2;
    std::string rows(row_count * stride - 1, '.');
    for (std::size_t at = stride - 1; at < rows.size(); at += stride) {
        rows[at] = ' ';
    }
    for (const auto& [x, y] : lit) {
        rows.at(y * stride + (x - first->first)) = '#';
    }
    return rows;
}

std::string accented(char32_t base, char32_t mark) {
    if (mark == cedilla && std::u32string_view{U"KkNnRr"}.find(base) != std::u32string_view::npos) {
        // As Latvian writes it; a cedilla would join the letter's legs.
        mark = comma;
    }
    const auto* accent = std::find_if(std::begin(accents), std::end(accents),
                                      [&](const Accent& known) { return known.mark == mark; });
    const char32_t twin = twin_of(base);
    Part letter{drawn(twin)};
    if (accent == std::end(accents) || letter.rows.empty()) {
        return {};
    }
    if (mark == acute && base >= U'Α' && base <= U'Ω') {
        // Greek sets it before a capital.
        return joined({letter, {"# #", -2}});
    }
    if (accent->place == Place::above) {
        if (const auto shorter = find_rows(short_drawings, twin); !shorter.empty()) {
            letter = {shorter, 0, accent_rows};
        } else if (letter.rows.find('#') < accent_rows * (width_of(letter.rows) + 1)) {
            return {};
        }
        if (accent->on_odd.find(' ') != std::string_view::npos &&
            open_at_the_top.find(twin) != std::u32string_view::npos) {
            letter.rows.remove_prefix((accent_rows + 1 - letter.top) * (width_of(letter.rows) + 1));
            letter.top = accent_rows + 1;
        }
    }
    const int width = width_of(letter.rows);
    const auto rows = width % 2 == 0 ? accent->on_even : accent->on_odd;
    const int spare = width - width_of(rows);
    return joined({letter,
                   {rows, accent->place == Place::below_right ? spare : spare / 2,
                    accent->place == Place::above ? 0 : row_count - 1}});
}

/// The small digits serve above and below the line.
std::string raised_or_lowered(char32_t character) {
    constexpr std::u32string_view digits = U"⁰¹²³⁴⁵⁶⁷⁸⁹₀₁₂₃₄₅₆₇₈₉";
    const auto at = digits.find(character);
    if (at == std::u32string_view::npos) {
        return {};
    }
    const auto digit = static_cast<char32_t>(U'0' + at % 10);
    return joined({{find_rows(small_drawings, digit), 0, at < 10 ? 0U : 3U}});
}

}  // namespace

std::string regular_rows_of(char32_t character) {
    if (const auto rows = drawn(character); !rows.empty()) {
        return std::string{rows};
    }
    const auto parts = decomposed(character);
    if (parts.size() == 2) {
        return accented(parts[0], parts[1]);
    }
    const auto rows = parts.size() == 1 && parts[0] != placeholder ? drawn(twin_of(parts[0])) : "";
    return rows.empty() ? raised_or_lowered(character) : std::string{rows};
}

}  // namespace aipled
