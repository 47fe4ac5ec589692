#include "config/preset.hpp"

#include <algorithm>

#include "config/board.hpp"
#include "config/chip_options.hpp"
#include "config/document.hpp"
#include "layout/board_files.hpp"
#include "layout/surface.hpp"

namespace aipled::config {
namespace {

/// A file with no `chip` suits all that drive digits.
std::vector<const ChipSpec*> chips_of(const Value& file) {
    const Value* named = file.find("chip");
    std::vector<const ChipSpec*> chips;
    for (const ChipSpec& spec : all_chips()) {
        const auto is_it = [&](const Value& name) { return name.content == spec.name; };
        if (named != nullptr ? std::any_of(named->children.begin(), named->children.end(), is_it)
                             : spec.kind == Kind::segment) {
            chips.push_back(&spec);
        }
    }
    return chips;
}

Preset preset_of(std::string_view name, const Value& file, const ChipSpec& spec) {
    check_board_keys(file, spec);
    const Settings settings{file};
    const ChipOptions options = read_chip_options(spec, PortKind::gpiod, settings);
    Preset preset{name, file, outputs_of(spec.chip, options)};
    preset.wiring = read_wiring(spec, preset.outputs, settings, nullptr);
    preset.orientation = read_orientation(preset.wiring.kind, file);
    return preset;
}

/// The SEG of the board's colon, if `outputs` lack it; else 0.
unsigned missing_colon(const Preset& preset, Outputs outputs) {
    for (const Indicator& indicator : preset.wiring.indicators) {
        if (indicator.name == colon_indicator && indicator.leds.front().seg > outputs.segs) {
            return indicator.leds.front().seg;
        }
    }
    return 0;
}

}  // namespace

std::optional<Preset> read_preset(const ChipSpec& spec, const Settings& settings) {
    const Value* board = settings.find("board");
    if (board == nullptr) {
        return std::nullopt;
    }
    std::vector<std::string_view> names;
    for (const BoardFile& known : board_files()) {
        names.push_back(known.name);
    }
    const auto [name, text] = board_files()[board->choice(names)];
    const Value file = parse_document(text);
    const std::vector<const ChipSpec*> chips = chips_of(file);
    if (std::find(chips.begin(), chips.end(), &spec) != chips.end()) {
        return preset_of(name, file, spec);
    }
    if (const unsigned seg =
            missing_colon(preset_of(name, file, *chips.at(0)), spec.modes.front().outputs)) {
        throw Mistake(board->line,
                      "board \"{}\" has its colon on SEG{}, which the {} lacks; remove board, and "
                      "if another SEG feeds a colon, name it in indicators",
                      name, seg, spec.name);
    }
    names.clear();
    for (const ChipSpec* chip : chips) {
        names.push_back(chip->name);
    }
    throw Mistake(board->line, "board \"{}\" is for the {}, not the {}", name, listed(names, "or"),
                  spec.name);
}

void check_mode(const Preset& preset, const ChipSpec& spec, Outputs outputs,
                const Settings& settings) {
    const Value* mode = settings.find("mode");
    if (mode != nullptr && preset.outputs.grids != outputs.grids) {
        throw Mistake(
            mode->line, "board \"{}\" needs the chip's {}x{} mode, not {}x{}; remove mode",
            preset.name, preset.outputs.segs, preset.outputs.grids, outputs.segs, outputs.grids);
    }
    if (const unsigned seg = missing_colon(preset, outputs)) {
        throw Mistake(settings.find("board")->line,
                      "board \"{}\" has its colon on SEG{}, which the {} gives up for a sixth "
                      "digit; remove the sixth digit, or board",
                      preset.name, seg, spec.name);
    }
}

}  // namespace aipled::config
