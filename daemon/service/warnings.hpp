#pragma once

#include "engine/plan.hpp"

// What the log says of a board on which the displays work, but at a cost.

namespace aipled {

void warn_of_no_realtime();

/// For a group that has just opened. It is not refused, as a bus is often on with nothing on it.
void warn_of_bus_pins(const GroupPlan& plan);

}  // namespace aipled
