#pragma once

#include <algorithm>
#include <atomic>

#include "ports/clock.hpp"

namespace aipled::standin {

/// The way from the processor to the pins, and the time at its far end, which the chips go by.
/// With `post` and `read` it is a Pi 5's PCIe link; without them it takes no time.
class Link final : public Clock {
public:
    explicit Link(Clock& host) : host_(host) {}

    /// Starts a write and returns at once. The chips' time moves on to its arrival.
    void post() { arrival_ = std::max(awake() + one_way, arrival_.load() + pacing); }

    /// Returns when the writes have arrived and an answer has come back.
    void read() {
        arrival_ = std::max(awake() + one_way, arrival_.load());
        host_.meet(arrival_.load() + one_way);
    }

    Nanos now() override { return std::max(host_.now(), arrival_.load()); }
    void wait_until(Nanos moment) override { host_.wait_until(moment); }
    void meet(Nanos deadline) override { host_.meet(deadline); }
    Nanos cpu_time() override { return host_.cpu_time(); }

private:
    static constexpr Nanos one_way{800};
    static constexpr Nanos pacing{200};
    static constexpr Nanos dozes_after{32'000};
    /// A guess, on the harsh side: longer than the AiP1652 allows an edge to be off.
    static constexpr Nanos waking{8'000};

    /// When the link can carry something. USB and Ethernet use it too, and so spare it every third
    /// doze.
    Nanos awake() {
        const Nanos time = host_.now();
        if (time - arrival_.load() > dozes_after && ++quiet_spells_ % 3 != 0) {
            woken_ = time + waking;
        }
        return std::max(time, woken_);
    }

    Clock& host_;
    std::atomic<Nanos> arrival_{};
    Nanos woken_{};
    unsigned quiet_spells_ = 0;
};

}  // namespace aipled::standin
