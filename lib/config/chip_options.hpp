#pragma once

#include <span>

#include "config/config.hpp"
#include "config/keys.hpp"

namespace aipled::config {

/// Reads how one chip is set up.
ChipOptions read_chip_options(const ChipSpec& spec, PortKind port, const Settings& settings);

/// Marks the chips whose clock another display may run on.
void mark_lent_clocks(std::span<DisplayConfig> displays);

}  // namespace aipled::config
