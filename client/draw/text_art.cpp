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
constexpr int red = 196;
constexpr int unlit = 235;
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

// A letter is a segment, 'h' the dot, and ':' the colon.
const std::vector<std::string_view> colour_digit{" aaa  ", "f   b ", " ggg  ", "e   c ", " ddd h"};
const std::vector<std::string_view> colour_colon{"  ", ": ", "  ", ": ", "  "};
const std::vector<std::string_view> plain_digit{" a  ", "fgb ", "edch"};
const std::vector<std::string_view> plain_colon{"  ", ": ", ": "};
constexpr std::array<const char*, 8> colour_strokes{"━", "┃", "┃", "━", "┃", "┃", "━", "•"};
constexpr std::string_view plain_strokes = "_||_||_.";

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

Cell stroke_cell(char symbol, std::uint8_t segments, bool colour) {
    if (symbol == ' ') {
        return {.paper = colour ? black : no_colour};
    }
    const unsigned bit = symbol == ':' ? 7 : symbol - 'a';
    const bool lit = (segments >> bit & 1) != 0;
    if (colour) {
        return {colour_strokes.at(bit), lit ? red : unlit, black};
    }
    return {{!lit ? ' ' : symbol == ':' ? 'o' : plain_strokes[bit]}};
}

Block draw_digits(const Snapshot& shot, bool colour) {
    Block block((colour ? colour_digit : plain_digit).size());
    const auto add = [&](const std::vector<std::string_view>& shape, std::uint8_t segments) {
        for (std::size_t y = 0; y < block.size(); ++y) {
            for (const char symbol : shape[y]) {
                block[y].push_back(stroke_cell(symbol, segments, colour));
            }
        }
    };
    for (unsigned digit = 0; digit < shot.display.width; ++digit) {
        add(colour ? colour_digit : plain_digit, segments_of(shot, digit));
        if (digit + 1 == shot.display.colon_after) {
            add(colour ? colour_colon : plain_colon, is_lit(shot, colon_indicator) ? dot_bit : 0);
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
        return shade_of(shot, x, y, 1) != 0 ? red : unlit;
    }
    return unlit + static_cast<int>(shade_of(shot, x, y, white - unlit));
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
                row.push_back(
                    {"▀", ink_of(shot, x, y), y + 1 < height ? ink_of(shot, x, y + 1) : no_colour});
            } else {
                row.push_back({"●", ink_of(shot, x, y), black});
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
            const Row lamp = colour ? row_of(lit ? "●" : "○", lit ? red : no_colour)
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
        display.is_matrix() ? draw_matrix(shot, colour, small) : draw_digits(shot, colour);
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
