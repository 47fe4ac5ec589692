#pragma once

#include <systemd/sd-bus.h>

#include <chrono>

#include "system/event_loop.hpp"

namespace aipled {

/// Asks systemd-timedated whether chrony or ntpd has set the clock. The unit's sandbox forbids
/// asking the kernel.
class TimeService {
public:
    /// `on_settled` runs on the loop, once.
    TimeService(EventLoop& loop, std::function<void()> on_settled);

    /// Asks when it is time to, and never waits. Each pause is twice the last, as a question starts
    /// timedated, and a clock that is far out is stepped, which needs no question.
    void poll();
    /// Whether the clock is synchronised, or there is nobody to ask and so nothing to wait for.
    bool is_settled() const { return is_settled_; }

private:
    bool ask();
    static int hear(sd_bus_message* reply, void* self, sd_bus_error* error);

    EventLoop& loop_;
    Timer settled_timer_;
    /// Its own, as the daemon's may be a session bus.
    Handle<sd_bus, sd_bus_close_unref> bus_;
    Nanos next_question_{};
    Nanos pause_ = std::chrono::seconds(1);
    bool is_settled_ = false;
};

}  // namespace aipled
