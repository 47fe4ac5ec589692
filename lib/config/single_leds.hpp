#pragma once

#include "config/value.hpp"
#include "layout/wiring.hpp"

namespace aipled::config {

/// Reads the `leds` key.
LedTable read_led_table(const Value& table, Kind kind, Outputs outputs);

/// Adds the `indicators` key to `wiring`, in place of any there with the same name or LED. `digits`
/// is 0 on a matrix.
void read_indicators(const Value& table, Outputs outputs, unsigned digits, Wiring& wiring);

}  // namespace aipled::config
