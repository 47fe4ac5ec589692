#pragma once

#include "config/config.hpp"
#include "config/value.hpp"

namespace aipled::config {

KeypadConfig read_keypad(const Value& display);

}  // namespace aipled::config
