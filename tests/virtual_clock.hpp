#pragma once

#include <algorithm>

#include "ports/clock.hpp"

namespace aipled {

/// Time that passes only when someone waits, so that a test is exact and takes no real time.
class VirtualClock : public Clock {
public:
    /// Each reading takes a few nanoseconds, so that a loop that polls comes to an end.
    Nanos now() override { return time_ += Nanos(5); }
    void wait_until(Nanos moment) override { time_ = std::max(time_, moment); }
    void meet(Nanos deadline) override { wait_until(deadline); }
    Nanos cpu_time() override { return time_ - slept_; }

    void sleep(Nanos duration) {
        time_ += duration;
        slept_ += duration;
    }

private:
    Nanos time_ = std::chrono::seconds(1);
    Nanos slept_{};
};

}  // namespace aipled
