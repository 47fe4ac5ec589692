#pragma once

#include <algorithm>

#include "system/event_loop.hpp"

namespace aipled {

/// Runs an action when asked, but after a burst only once an interval. Requests that come while
/// one waits are served by that one.
class Throttle {
public:
    Throttle(EventLoop& loop, unsigned burst, Nanos interval, Timer::Action action)
        : credit_(interval * (burst - 1)),
          timer_(loop, [this, interval, action = std::move(action)] {
              paid_at_ = std::max(paid_at_, real_clock().now()) + interval;
              action();
          }) {}

    void request(Nanos least_delay = {}) {
        if (!timer_.is_set()) {
            timer_.set(std::max(real_clock().now() + least_delay, paid_at_ - credit_));
        }
    }

private:
    Nanos credit_;
    Nanos paid_at_{};
    Timer timer_;
};

}  // namespace aipled
