#pragma once

#include <atomic>
#include <optional>

#include "chips/catalog.hpp"
#include "engine/budget.hpp"

namespace aipled {

/// Holds one real-time thread to the budget. It is also the clock of that thread's wires, so that a
/// long transfer pauses between two edges, which only lengthens a pulse. `meet` never pauses.
class Pacer final : public Clock {
public:
    Pacer(Clock& clock, Budget& budget) : clock_(clock), share_(budget) {}

    /// The clock to give to that chip's wire.
    Clock& clock_for(Chip chip) { return spec_of(chip).refresh_blanks ? clock_ : *this; }

    /// When the thread may go on.
    Nanos ready_at() const { return share_.ready_at(); }
    /// Charges all that the thread has used since the last call, and returns `ready_at`.
    Nanos settle();
    /// Once a slice is over: settles, and sleeps until the thread may go on.
    void rest_if_due(Nanos time);
    /// Rises while the thread is at work. Any thread may ask.
    unsigned progress() const { return progress_; }

    Nanos now() override { return clock_.now(); }
    void wait_until(Nanos moment) override;
    void go_on(Nanos time) override { rest_if_due(time); }
    void meet(Nanos deadline) override { clock_.meet(deadline); }
    Nanos next_calm(Nanos earliest, Nanos length) override {
        return clock_.next_calm(earliest, length);
    }
    Nanos cpu_time() override { return clock_.cpu_time(); }

private:
    Clock& clock_;
    Budget::Share share_;
    /// Processor time is a thread's own, so only the real-time thread can take the first reading.
    std::optional<Nanos> charged_;
    Nanos slice_ends_{};
    std::atomic<unsigned> progress_ = 0;
};

}  // namespace aipled
