#pragma once

#include <string>

#include "layout/wiring.hpp"

namespace aipled::client {

/// The key `leds`, which can describe any board.
std::string led_table_key(const LedTable& table);

/// The simplest lines of config that put each pixel of `table` on its LED.
std::string matrix_keys(Outputs outputs, const LedTable& table);

}  // namespace aipled::client
