#pragma once

#include <vector>

#include "chips/hookup.hpp"
#include "sim/board.hpp"

namespace aipled::bench {

/// A chip's needed pins on lines 0, 1 and 2.
struct Wiring {
    explicit Wiring(Chip chip);

    PinLines lines;
    std::vector<LineSetup> setups;
};

/// Notes each write and when it was done, so that a model can judge it afterwards at no cost to the
/// wire. It passes writes on to `real` pins if there are any, and always answers with an ACK.
class Recording final : public Pins {
public:
    struct Write {
        LineMask lines;
        LineMask levels;
        Nanos time;
    };

    Recording(const Wiring& wiring, Pins* real);

    int error() const override { return real_ != nullptr ? real_->error() : 0; }
    Nanos write(LineMask lines, LineMask levels) override;
    bool read(Line line) override;
    void listen(Line /*line*/) override {}
    Nanos drive(Line line, bool level) override { return set(line, level); }

    /// Only the writes that made an edge, each with just the lines that changed.
    std::vector<Write> writes;

    std::uint64_t reads = 0;

private:
    Pins* real_;
    Clock& clock_ = real_clock();
    LineMask levels_ = 0;
};

/// A chip model that is shown recorded writes at their recorded times.
class Judge final : private Clock {
public:
    Judge(Chip chip, const Wiring& wiring);

    /// What the model holds some milliseconds after the writes.
    sim::View replay(std::span<const Recording::Write> writes);

private:
    Nanos now() override { return time_; }
    void wait_until(Nanos /*moment*/) override {}
    void meet(Nanos /*deadline*/) override {}
    Nanos cpu_time() override { return {}; }

    Nanos time_{};
    /// How far the rests have put its time ahead of the recording's.
    Nanos lead_{};
    sim::Board board_;
    std::unique_ptr<Pins> pins_;
};

}  // namespace aipled::bench
