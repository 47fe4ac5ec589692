#pragma once

#include <chrono>

namespace aipled {

/// A duration, or a moment on the monotonic clock.
using Nanos = std::chrono::nanoseconds;

/// Time as the real-time thread sees it. Tests put a virtual one in its place.
class Clock {
public:
    virtual ~Clock() = default;

    virtual Nanos now() = 0;
    /// Returns at `moment` or any time after it.
    virtual void wait_until(Nanos moment) = 0;
    /// In place of a wait for a moment that has passed by `time`. It may rest all the same.
    virtual void go_on(Nanos /*time*/) {}
    /// Returns as soon after `deadline` as it can, at the price of a longer spin.
    virtual void meet(Nanos deadline) = 0;
    /// The first moment from `earliest` on that is followed by `length` with no foreseeable
    /// interrupt, or `earliest` if there is never that long a calm.
    virtual Nanos next_calm(Nanos earliest, Nanos /*length*/) { return earliest; }
    /// The processor time that the calling thread has used.
    virtual Nanos cpu_time() = 0;
};

/// CLOCK_MONOTONIC. It has no state, so any thread may use it.
Clock& real_clock();

}  // namespace aipled
