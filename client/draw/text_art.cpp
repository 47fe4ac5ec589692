#include "client/draw/text_art.hpp"

#include <fmt/format.h>

#include <array>
#include <utility>

#include "client/draw/leds.hpp"
#include "client/image/light.hpp"
#include "text/printable.hpp"

namespace aipled::client {
namespace {

// Numbers in the terminal's palette of 256.
constexpr int no_colour = -1;
constexpr int black = 16;
constexpr int red_code = 196;
constexpr int unlit_code = 234;
constexpr int faint = 238;
constexpr int white = 255;

constexpr unsigned gap = 2;

/// One column of one row.
struct Cell {
    std::string glyph = " ";
    int ink = no_colour;
    int paper = no_colour;
};
using Row = std::vector<Cell>;
using Block = std::vector<Row>;

// A letter is a segment, 'h' the dot and 'i' the colon. A number is a joint.
using Figure = std::vector<std::string_view>;
const Figure wide_digit{"1aaa2  ", "f   b  ", "f   b  ", "f   b  ", "3ggg4  ",
                        "e   c  ", "e   c  ", "e   c  ", "5ddd6  ", "     h "};
const Figure narrow_digit{"1aa2 ", "f  b ", "f  b ", "f  b ", "3gg4 ",
                          "e  c ", "e  c ", "e  c ", "5dd6 ", "    h"};
const Figure colour_colon{"  ", "  ", "i ", "  ", "  ", "  ", "i ", "  ", "  ", "  "};
const Figure plain_digit{" a  ", "fgb ", "edch"};
const Figure plain_colon{"  ", "i ", "i "};
constexpr unsigned colon_bit = 0x100;
/// The segments that meet in each joint.
constexpr std::array<std::uint8_t, 6> joints{0x21, 0x03, 0x70, 0x46, 0x18, 0x0c};

Row row_of(std::string_view text, int ink = no_colour) {
    Row row;
    for (const char byte : printable(text)) {
        if ((byte & 0xc0) == 0x80) {
            row.back().glyph += byte;
        } else {
            row.push_back({{byte}, ink});
        }
    }
    return row;
}

/// Two pixels, one above the other. What is lit is ink, not paper, where there is a choice.
Cell pair_cell(int top, int bottom) {
    const auto is_ink = [](int colour) { return colour == red_code || colour > unlit_code; };
    if (top == bottom) {
        return {is_ink(top) ? "█" : " ", top, top};
    }
    return is_ink(bottom) || top == black ? Cell{"▄", bottom, top} : Cell{"▀", top, bottom};
}

bool is_on(char symbol, unsigned segments) {
    return symbol != ' ' &&
           (segments & (symbol < 'a' ? joints.at(symbol - '1') : 1 << (symbol - 'a'))) != 0;
}

void add_in_colour(Block& block, const Figure& figure, unsigned segments) {
    const auto colour_of = [&](char symbol) {
        return is_on(symbol, segments) ? red_code : symbol == ' ' ? black : unlit_code;
    };
    block.resize(figure.size() / 2);
    for (std::size_t y = 0; y < block.size(); ++y) {
        for (std::size_t x = 0; x < figure[0].size(); ++x) {
            block[y].push_back(
                pair_cell(colour_of(figure[2 * y][x]), colour_of(figure[2 * y + 1][x])));
        }
    }
}

void add_in_ascii(Block& block, const Figure& figure, unsigned segments) {
    constexpr std::string_view strokes = "_||_||_.o";
    block.resize(figure.size());
    for (std::size_t y = 0; y < block.size(); ++y) {
        for (const char symbol : figure[y]) {
            block[y].push_back({{is_on(symbol, segments) ? strokes[symbol - 'a'] : ' '}});
        }
    }
}

Block draw_digits(const Snapshot& shot, bool colour, bool small) {
    const auto add = colour ? add_in_colour : add_in_ascii;
    Block block;
    for (unsigned digit = 0; digit < shot.display.width; ++digit) {
        add(block,
            !colour ? plain_digit
            : small ? narrow_digit
                    : wide_digit,
            segments_of(shot, digit));
        if (digit + 1 == shot.display.colon_after) {
            add(block, colour ? colour_colon : plain_colon,
                is_lit(shot, colon_indicator) ? colon_bit : 0);
        }
    }
    return block;
}

/// How bright the pixel looks, from 0 to `steps`; only a dark one gives 0.
unsigned shade_of(const Snapshot& shot, unsigned x, unsigned y, unsigned steps) {
    return (srgb_of(light_at(shot, x, y)) * steps + 254) / 255;
}

int ink_of(const Snapshot& shot, unsigned x, unsigned y) {
    if (shot.display.levels == 2) {
        return shade_of(shot, x, y, 1) != 0 ? red_code : unlit_code;
    }
    return unlit_code + static_cast<int>(shade_of(shot, x, y, white - unlit_code));
}

/// A cell is twice as high as wide, so a square pixel is two cells, or half of one.
Block draw_matrix(const Snapshot& shot, bool colour, bool small) {
    constexpr std::string_view shades = ".:-+*%#";
    const unsigned height = shot.display.height;
    Block block;
    for (unsigned y = 0; y < height; y += colour && small ? 2 : 1) {
        Row& row = block.emplace_back();
        for (unsigned x = 0; x < shot.display.width; ++x) {
            if (!colour) {
                row.push_back({{shades[shade_of(shot, x, y, shades.size() - 1)]}});
            } else if (small) {
                row.push_back(pair_cell(ink_of(shot, x, y),
                                        y + 1 < height ? ink_of(shot, x, y + 1) : no_colour));
            } else {
                const int ink = ink_of(shot, x, y);
                row.push_back(ink == unlit_code ? Cell{"·", faint, black} : Cell{"●", ink, black});
            }
            if (!small) {
                row.push_back({.paper = row.back().paper});
            }
        }
    }
    return block;
}

Row draw_indicators(const Snapshot& shot, bool colour) {
    Row row;
    for (const std::string& name : shot.display.indicators) {
        if (!is_drawn_colon(shot.display, name)) {
            const bool lit = is_lit(shot, name);
            const Row lamp = colour ? row_of(lit ? "●" : "○", lit ? red_code : no_colour)
                                    : row_of(lit ? "[#]" : "[ ]");
            const Row label = row_of(' ' + name + ' ');
            row.insert(row.end(), lamp.begin(), lamp.end());
            row.insert(row.end(), label.begin(), label.end());
        }
    }
    return row;
}

Block draw_display(const Snapshot& shot, bool colour, bool small) {
    const DisplayInfo& display = shot.display;
    Block block =
        display.is_matrix() ? draw_matrix(shot, colour, small) : draw_digits(shot, colour, small);
    const std::string state = display.health != "ok" ? ", " + display.health
                              : display.power        ? ""
                                                     : ", off";
    block.insert(block.begin(),
                 row_of(fmt::format("{} ({}{})", display.name, display.chip, state)));
    if (Row indicators = draw_indicators(shot, colour); !indicators.empty()) {
        block.push_back(std::move(indicators));
    }
    return block;
}

std::size_t width_of(const Block& block) {
    std::size_t width = 0;
    for (const Row& row : block) {
        width = std::max(width, row.size());
    }
    return width;
}

Block arrange(std::span<const Snapshot> shots, const ArtStyle& style, bool small) {
    Block page;
    // Digits and matrices are of unlike heights, so each kind gets shelves of its own.
    for (const bool matrices : {false, true}) {
        std::size_t top = 0;
        std::size_t left = style.columns;
        for (const Snapshot& shot : shots) {
            if (shot.display.is_matrix() != matrices) {
                continue;
            }
            const Block block = draw_display(shot, style.colour, small);
            if (left + width_of(block) > style.columns) {
                top = page.empty() ? 0 : page.size() + 1;
                left = 0;
            }
            page.resize(std::max(page.size(), top + block.size()));
            for (std::size_t y = 0; y < block.size(); ++y) {
                page[top + y].resize(left);
                page[top + y].insert(page[top + y].end(), block[y].begin(), block[y].end());
            }
            left += width_of(block) + gap;
        }
    }
    return page;
}

std::string text_of(const Row& row) {
    std::string text;
    Cell pen;
    const auto change = [&](int& current, int wanted, char plane) {
        if (std::exchange(current, wanted) != wanted) {
            text += wanted == no_colour ? fmt::format("\x1b[{}9m", plane)
                                        : fmt::format("\x1b[{}8;5;{}m", plane, wanted);
        }
    };
    for (const Cell& cell : row) {
        change(pen.ink, cell.glyph == " " ? pen.ink : cell.ink, '3');
        change(pen.paper, cell.paper, '4');
        text += cell.glyph;
    }
    change(pen.ink, no_colour, '3');
    change(pen.paper, no_colour, '4');
    return text.substr(0, text.find_last_not_of(' ') + 1);
}

}  // namespace

std::vector<std::string> draw_as_text(std::span<const Snapshot> shots, const ArtStyle& style) {
    Block page = arrange(shots, style, false);
    if (page.size() > style.rows || width_of(page) > style.columns) {
        page = arrange(shots, style, true);
    }
    std::vector<std::string> lines;
    for (const Row& row : page) {
        lines.push_back(text_of(row));
    }
    return lines;
}

}  // namespace aipled::client
