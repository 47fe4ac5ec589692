#pragma once

#include <span>

#include "config/config.hpp"
#include "config/keys.hpp"
#include "layout/presets.hpp"

namespace aipled::config {

/// Reads how one chip is set up. `preset` may be null.
ChipOptions read_chip_options(const TileConfig& tile, const Settings& settings,
                              const Preset* preset);

/// Marks the chips whose clock another display may run on.
void mark_lent_clocks(std::span<DisplayConfig> displays);

}  // namespace aipled::config
