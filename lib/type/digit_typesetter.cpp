#include <algorithm>
#include <array>
#include <utility>

#include "text/printable.hpp"
#include "type/characters.hpp"
#include "type/typesetter.hpp"

namespace aipled {
namespace {

// From the space on. The comma, dot and colon here are for a digit of their own that has no dot.
// clang-format off
constexpr std::array<std::uint8_t, 95> ascii_segments{
//        !     "     #     $     %     &     '     (     )     *     +     ,     -     .     /
    0x00, 0x0a, 0x22, 0x7e, 0x2d, 0x24, 0x7b, 0x20, 0x39, 0x0f, 0x63, 0x46, 0x0c, 0x40, 0x08, 0x52,
//  0     1     2     3     4     5     6     7     8     9     :     ;     <     =     >     ?
    0x3f, 0x06, 0x5b, 0x4f, 0x66, 0x6d, 0x7d, 0x07, 0x7f, 0x6f, 0x09, 0x0d, 0x61, 0x48, 0x43, 0x53,
//  @     A     B     C     D     E     F     G     H     I     J     K     L     M     N     O
    0x5f, 0x77, 0x7c, 0x39, 0x5e, 0x79, 0x71, 0x3d, 0x76, 0x30, 0x1e, 0x75, 0x38, 0x55, 0x37, 0x3f,
//  P     Q     R     S     T     U     V     W     X     Y     Z     [     \     ]     ^     _
    0x73, 0x67, 0x50, 0x6d, 0x78, 0x3e, 0x3e, 0x6a, 0x76, 0x6e, 0x5b, 0x39, 0x64, 0x0f, 0x23, 0x08,
//  `     a     b     c     d     e     f     g     h     i     j     k     l     m     n     o
    0x02, 0x5f, 0x7c, 0x58, 0x5e, 0x7b, 0x71, 0x6f, 0x74, 0x10, 0x0e, 0x75, 0x30, 0x55, 0x54, 0x5c,
//  p     q     r     s     t     u     v     w     x     y     z     {     |     }     ~
    0x73, 0x67, 0x50, 0x6d, 0x78, 0x1c, 0x1c, 0x6a, 0x76, 0x6e, 0x5b, 0x46, 0x30, 0x70, 0x01,
};
// clang-format on

std::uint8_t segments_of(char32_t plain) {
    return plain == degree_sign   ? 0x63
           : plain == placeholder ? 0x49
                                  : ascii_segments.at(plain - ' ');
}

bool is_digit(std::u32string_view text, std::size_t at) {
    return at < text.size() && text[at] >= U'0' && text[at] <= U'9';
}

/// One digit's segments; those of a colon are apart, since they may blink.
struct Cell {
    std::uint8_t steady = 0;
    std::uint8_t colon = 0;

    std::uint8_t lit(bool colons_lit) const { return steady | (colons_lit ? colon : 0); }
    bool has_dot() const { return (lit(true) & dot_bit) != 0; }
};

struct Cells {
    std::vector<Cell> cells;
    /// Whether the board's own colon is used.
    bool colon = false;
};

/// A line that fits.
struct Placed {
    Cells run;
    int start = 0;
};

class DigitLine final : public TextLine {
public:
    DigitLine(const Surface& surface, std::optional<Placed> placed, Cells strip)
        : surface_(surface), placed_(std::move(placed)), strip_(std::move(strip)) {}

    bool fits() const override { return placed_.has_value(); }
    int length() const override { return static_cast<int>(strip_.cells.size()); }

    Patch at_rest(bool colons_lit) const override {
        Patch patch{Frame(surface_.width), placed_ && placed_->run.colon && colons_lit};
        put(placed_ ? placed_->run : strip_, patch.frame, placed_ ? placed_->start : 0, colons_lit);
        return patch;
    }

    void paint(Frame& frame, int x, bool colons_lit) const override {
        put(strip_, frame, x, colons_lit);
    }

private:
    static void put(const Cells& run, Frame& frame, int x, bool colons_lit) {
        const auto end = std::min(std::ssize(frame), x + std::ssize(run.cells));
        for (int at = std::max(x, 0); at < end; ++at) {
            frame[at] |= run.cells[at - x].lit(colons_lit);
        }
    }

    const Surface& surface_;
    std::optional<Placed> placed_;
    Cells strip_;
};

class DigitTypesetter final : public Typesetter {
public:
    DigitTypesetter(Surface surface, Purpose purpose, std::optional<Align> align, std::string font)
        : surface_(std::move(surface)), purpose_(purpose), align_(align), font_(std::move(font)) {}

    std::string warning() const override {
        return font_.empty() ? ""
                             : "font " + in_quotes(font_) + " is not used, as digits have no fonts";
    }

    std::unique_ptr<TextLine> set(std::string_view utf8) const override {
        std::u32string text;
        for (const char32_t character : decode_text(utf8)) {
            text += plain_form(character);
        }
        auto placed = place(text, false);
        if (!placed) {
            placed = place(text, true);
        }
        return std::make_unique<DigitLine>(surface_, std::move(placed),
                                           lay(text, std::nullopt, false).value_or(Cells{}));
    }

private:
    /// Which digits have a dot or the colon differs from board to board, so every start is tried.
    std::optional<Placed> place(std::u32string_view text, bool squeeze) const {
        std::optional<Placed> best;
        for (unsigned start = 0; start < surface_.width; ++start) {
            if (auto run = lay(text, start, squeeze)) {
                Placed placed{std::move(*run), static_cast<int>(start)};
                if (!best || misfit(placed) < misfit(*best)) {
                    best = std::move(placed);
                }
            }
        }
        return best;
    }

    /// How far it is from its alignment; among equals, the board's colon wins.
    std::pair<int, bool> misfit(const Placed& placed) const {
        const bool colon = placed.run.colon;
        if (!align_ && purpose_ != Purpose::number && colon) {
            return {-1, false};
        }
        const int after = static_cast<int>(surface_.width - placed.run.cells.size()) - placed.start;
        const auto align = align_.value_or(purpose_ == Purpose::text ? Align::left : Align::right);
        if (align != Align::center) {
            return {align == Align::left ? placed.start : after, !colon};
        }
        // An odd blank digit has to be on one side or the other.
        const int lean = std::abs(after - placed.start);
        return {colon && lean == 1 ? 0 : lean, !colon};
    }

    /// Whether the dot or colon at `at`, which has no LED, is left out.
    bool vanishes(std::u32string_view text, std::size_t at, bool squeeze) const {
        if (purpose_ == Purpose::time) {
            return squeeze || text[at] == U':';
        }
        const bool in_a_time = text[at] == U':' && is_digit(text, at - 1) &&
                               is_digit(text, at + 1) && is_digit(text, at + 2) &&
                               !is_digit(text, at + 3);
        const bool in_a_blank_time = at > 0 && text.substr(at - 1).starts_with(U"-:--");
        return squeeze && (in_a_time || in_a_blank_time);
    }

    /// The cells of `text` from digit `start` on, if they fit. With no start the text scrolls
    /// through every digit, so it can use only what all of them have.
    std::optional<Cells> lay(std::u32string_view text, std::optional<unsigned> start,
                             bool squeeze) const {
        const auto& fitted = surface_.fitted;
        const bool all_dots = !start && std::all_of(fitted.begin(), fitted.end(), [](auto bits) {
            return (bits & dot_bit) != 0;
        });
        const auto dot_fitted = [&](std::size_t at) {
            return start ? at < fitted.size() && (fitted[at] & dot_bit) != 0 : all_dots;
        };
        Cells run;
        auto& cells = run.cells;
        for (std::size_t n = 0; n < text.size(); ++n) {
            const bool colon = text[n] == U':';
            const auto cell_of = [&](std::uint8_t bits) {
                return colon ? Cell{0, bits} : Cell{bits};
            };
            const std::size_t at = start.value_or(0) + cells.size();
            if (!colon && text[n] != U'.' && text[n] != U',') {
                cells.push_back({segments_of(text[n])});
            } else if (colon && start && at != 0 && at == surface_.colon_after && !run.colon) {
                run.colon = true;
            } else if (!cells.empty() && !cells.back().has_dot() && dot_fitted(at - 1)) {
                (colon ? cells.back().colon : cells.back().steady) |= dot_bit;
            } else if (start && purpose_ == Purpose::number && is_digit(text, n + 1)) {
                return std::nullopt;
            } else if (!start || !vanishes(text, n, squeeze)) {
                cells.push_back(cell_of(dot_fitted(at) ? dot_bit : segments_of(text[n])));
            }
            if (start && *start + cells.size() > surface_.width) {
                return std::nullopt;
            }
        }
        return run;
    }

    Surface surface_;
    Purpose purpose_;
    std::optional<Align> align_;
    std::string font_;
};

}  // namespace

std::unique_ptr<Typesetter> make_digit_typesetter(const Surface& surface, Purpose purpose,
                                                  std::optional<Align> align,
                                                  const std::string& font) {
    return std::make_unique<DigitTypesetter>(surface, purpose, align, font);
}

}  // namespace aipled
