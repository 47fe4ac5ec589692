#pragma once

#include <optional>

#include "config/keys.hpp"
#include "layout/wiring.hpp"

namespace aipled::config {

/// A board that is sold ready made.
struct Preset {
    std::string_view name;
    Value file;
    /// Of the mode that it is wired for.
    Outputs outputs;
    Wiring wiring;
    /// It comes before the display's own, which turns the board as it is sold.
    Orientation orientation;
};

/// What the `board` key names, if there is one.
std::optional<Preset> read_preset(const ChipSpec& spec, const Settings& settings);

/// Refuses settings that take outputs away from the board.
void check_mode(const Preset& preset, const ChipSpec& spec, Outputs outputs,
                const Settings& settings);

}  // namespace aipled::config
