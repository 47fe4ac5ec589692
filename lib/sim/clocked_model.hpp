#pragma once

#include "sim/model.hpp"

namespace aipled::sim {

/// A datasheet's shortest times for its write clock and data.
struct ClockRules {
    Nanos low;
    Nanos high;
    Nanos period;
    Nanos setup;
    Nanos hold;
};

/// A chip that latches a bit on each rising clock. The rules are checked on the edges that were
/// on the line; injected noise changes only what the chip makes of them.
class ClockedModel : public Model {
public:
    ClockedModel(Socket& socket, const ClockRules& rules);

    void edge(Pin pin, bool level, Nanos time) final;

protected:
    /// These two are called only while the chip attends.
    virtual void clock_rose(bool bit, Nanos time) = 0;
    virtual void clock_fell(Nanos /*time*/) {}
    /// An edge on any pin but the write clock.
    virtual void pin_changed(Pin /*pin*/, bool /*level*/, Nanos /*time*/) {}

    /// A chip that does not attend ignores the clock, which may be running for another chip.
    void attend(bool attends);
    bool attending() const { return attending_; }
    bool sees_clock_high() const { return socket_.levels[clock_pin] && !missing_pulse_; }
    /// The pin's last edge before the one being handled.
    Nanos changed_at(Pin pin) const { return changed_at_[pin]; }
    /// The last rising clock since the chip began to attend.
    Nanos rose_at() const { return rose_at_; }

private:
    void rise(Nanos time);
    void fall(Nanos time);

    ClockRules rules_;
    std::array<Nanos, pin_count> changed_at_{};
    Nanos rose_at_ = long_ago;
    Nanos fell_at_ = long_ago;
    bool attending_ = false;
    bool missing_pulse_ = false;
};

}  // namespace aipled::sim
