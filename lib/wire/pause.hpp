#pragma once

#include <algorithm>

#include "ports/clock.hpp"

namespace aipled {

/// How long to wait from one write's return to the next one's start, where a write takes `call`
/// (`Pins::call_time`), so that their edges are `wanted` apart, and never less than `least`.
///
///     |--- call ---|   pause   |--- call ---|
///          ^ edge                   ^ edge         at the same share of each call
///
/// The end of one call and the start of the next make up a whole one, and an interrupt only adds to
/// that. But the core may speed up at any moment: a Pi 4's goes from 600 to 1800 MHz. So towards
/// the chip's own limit only a third of a call counts.
constexpr Nanos pause_for(Nanos wanted, Nanos least, Nanos call) {
    return std::max({wanted - call, least - call / 3, Nanos{}});
}

/// Waits for `moment`, but spares the reading of the clock if it had passed at `known`.
inline void pause_until(Clock& clock, Nanos moment, Nanos known) {
    if (moment > known) {
        clock.wait_until(moment);
    } else {
        clock.go_on(known);
    }
}

}  // namespace aipled
