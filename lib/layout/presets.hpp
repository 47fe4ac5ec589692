#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "layout/wiring.hpp"

namespace aipled {

/// A board that is sold ready made.
struct Preset {
    std::string_view name;
    std::vector<Chip> chips;
    /// The `ChipOptions::grids` that it is wired for, or 0 if any will do.
    unsigned grids = 0;
    Wiring wiring;
};

std::span<const Preset> all_presets();

}  // namespace aipled
