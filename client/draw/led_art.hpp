#pragma once

#include <span>
#include <string>

#include "client/bus/daemon.hpp"

namespace aipled::client {

/// The bytes of a PNG file that shows the displays' LEDs.
std::string draw_as_png(std::span<const Snapshot> shots, bool with_names);

}  // namespace aipled::client
