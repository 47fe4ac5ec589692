#pragma once

#include "ports/clock.hpp"

namespace aipled {

/// Now, on both clocks.
struct Moment {
    Nanos steady{};
    /// Since the Unix epoch.
    Nanos wall{};
    /// False while the system clock has not been set.
    bool wall_is_set = true;
};

}  // namespace aipled
