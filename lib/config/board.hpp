#pragma once

#include "config/keys.hpp"
#include "layout/presets.hpp"

namespace aipled::config {

/// What the `board` key names, or null.
const Preset* read_preset(const ChipSpec& spec, const Settings& settings);

/// The preset's wiring, or the plain one, as the wiring keys change it.
Wiring read_wiring(const ChipSpec& spec, const ChipOptions& options, const Settings& settings,
                   const Preset* preset);

/// One table's own `rotate` and `mirror`.
Orientation read_orientation(const ChipSpec& spec, const Value& table);

}  // namespace aipled::config
