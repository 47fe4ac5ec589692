#pragma once

#include "config/config.hpp"
#include "config/keys.hpp"

namespace aipled::config {

/// Reads how one chip is reached: its port, device, lines and speed. `options` is left alone.
TileConfig read_connection(const ChipSpec& spec, const Settings& settings);

}  // namespace aipled::config
