#include "config/display.hpp"

#include <array>

#include "config/board.hpp"
#include "config/chip_options.hpp"
#include "config/connection.hpp"
#include "config/keypad.hpp"
#include "config/limits.hpp"
#include "config/preset.hpp"
#include "text/letter_case.hpp"
#include "text/nearest.hpp"
#include "text/printable.hpp"

namespace aipled::config {
namespace {

constexpr std::array<std::string_view, 2> stop_actions{"keep", "blank"};

std::vector<Settings> settings_of_each_chip(const Value& display) {
    const Value* tiles = display.find("tile");
    if (tiles == nullptr) {
        return {Settings{display}};
    }
    std::vector<Settings> all;
    for (const Value& tile : tiles->children) {
        all.push_back({display, &tile});
    }
    return all;
}

Panel read_panel(const TileConfig& chip, const Settings& settings,
                 const std::optional<Preset>& preset) {
    const ChipSpec& spec = spec_of(chip.chip);
    const Outputs outputs = outputs_of(chip.chip, chip.options);
    if (preset) {
        check_mode(*preset, spec, outputs, settings);
    }
    const Wiring wiring = read_wiring(spec, outputs, settings, preset ? &preset->wiring : nullptr);
    return oriented(panel_of(chip.chip, chip.options, wiring),
                    preset ? preset->orientation : Orientation{});
}

Kind kind_of(const Panel& panel) {
    return panel.shape == Shape::matrix ? Kind::matrix : Kind::segment;
}

Tile placed(Panel panel, const Settings& settings) {
    if (settings.tile == nullptr) {
        return {std::move(panel)};
    }
    if (panel.shape == Shape::gauge) {
        throw Mistake(settings.tile->line, "a gauge cannot be a tile; make it a display");
    }
    const Kind kind = kind_of(panel);
    Tile tile{oriented(std::move(panel), read_orientation(kind, *settings.tile))};
    const bool is_matrix = kind == Kind::matrix;
    const unsigned across = is_matrix ? max_pixels_across : max_digits_across;
    tile.x = settings.integer("x", 0, across - tile.panel.width, 0);
    tile.y = settings.integer("y", 0, is_matrix ? across - tile.panel.height : 0, 0);
    return tile;
}

void check_fit(const Tile& tile, unsigned line, std::span<const Tile> earlier) {
    for (std::size_t index = 0; index < earlier.size(); ++index) {
        const Tile& other = earlier[index];
        if (tile.panel.shape != other.panel.shape) {
            throw Mistake(line,
                          "digits and a matrix cannot be tiles of one display; make two displays");
        }
        if (overlap(tile, other)) {
            throw Mistake(line,
                          "tile {} at x = {}, y = {} overlaps tile {}, which is {}x{} at x = {}, y "
                          "= {}; move one of them",
                          earlier.size() + 1, tile.x, tile.y, index + 1, other.panel.width,
                          other.panel.height, other.x, other.y);
        }
    }
}

Layout layout_of(std::span<const Tile> tiles, const Value& display) {
    std::size_t indicators = 0;
    for (const Tile& tile : tiles) {
        indicators += tile.panel.marks.size();
    }
    if (indicators > max_indicators) {
        const Value* key = display.find("indicators");
        throw Mistake(key != nullptr ? key->line : display.line,
                      "there are {} indicators; the limit is {} a display", indicators,
                      max_indicators);
    }
    Panel whole = joined(tiles);
    if (whole.width * whole.height > max_pixels) {
        throw Mistake(display.line, "the tiles span {}x{} pixels; the limit is {} in all",
                      whole.width, whole.height, max_pixels);
    }
    return Layout(
        oriented(std::move(whole), read_orientation(kind_of(tiles.front().panel), display)));
}

std::string read_font_name(const Value& value, const std::map<std::string, FontConfig>& fonts) {
    std::string name = lower_case(value.filled_text());
    if (fonts.contains(name)) {
        return name;
    }
    std::vector<std::string_view> known;
    known.reserve(fonts.size());
    for (const auto& font : fonts) {
        known.push_back(font.first);
    }
    throw Mistake(value.line, "no [font.NAME] table has the name {}{}", in_quotes(name),
                  did_you_mean(name, known));
}

}  // namespace

DisplayConfig read_display(const Value& table, const std::map<std::string, FontConfig>& fonts,
                           Sharing& sharing) {
    const ChipSpec& spec = check_display_keys(table);
    DisplayConfig display{.name = table.key};

    std::vector<Tile> tiles;
    KeypadReader keypad(spec, table);
    for (const Settings& settings : settings_of_each_chip(table)) {
        TileConfig chip = read_connection(spec, settings);
        const std::optional<Preset> preset = read_preset(spec, settings);
        const Settings with_board{table, settings.tile, preset ? &preset->file : nullptr};
        chip.options = read_chip_options(spec, chip.port, with_board);
        Tile tile = placed(read_panel(chip, settings, preset), settings);
        check_fit(tile, settings.own().line, tiles);
        tiles.push_back(std::move(tile));
        keypad.add(with_board, chip.port);
        sharing.add(chip, settings, tiles.size());
        display.tiles.push_back(std::move(chip));
    }
    display.layout = layout_of(tiles, table);

    const Settings settings{table};
    display.brightness = settings.integer("brightness", 0, 100, display.brightness);
    display.blank_on_stop = settings.choice("on-stop", stop_actions) == 1;
    if (const Value* font = table.find("font")) {
        display.font = read_font_name(*font, fonts);
    }
    display.keypad = keypad.finish();
    return display;
}

}  // namespace aipled::config
