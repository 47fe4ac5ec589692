#pragma once

#include "config/keys.hpp"
#include "layout/wiring.hpp"

namespace aipled::config {

/// A list of different numbers from 1 to `most`.
std::vector<unsigned> read_order(const Value& value, unsigned most);

/// The wiring of a preset, or the plain one if that is null, as the wiring keys change it.
Wiring read_wiring(const ChipSpec& spec, Outputs outputs, const Settings& settings,
                   const Wiring* preset);

/// One table's own `rotate` and `mirror`.
Orientation read_orientation(Kind kind, const Value& table);

}  // namespace aipled::config
