#include "recording.hpp"

namespace aipled::bench {

Wiring::Wiring(Chip chip) {
    for (unsigned pin = 0; pin < pin_count; ++pin) {
        const PinSpec& spec = spec_of(chip).pins[pin];
        if (!spec.name.empty() && !spec.optional) {
            lines[pin] = setups.size();
            setups.push_back(spec.setup);
        }
    }
}

Recording::Recording(const Wiring& wiring, Pins* real) : real_(real) {
    for (Line line = 0; line < wiring.setups.size(); ++line) {
        levels_ |= wiring.setups[line].idle_high ? mask_of(line) : 0;
    }
    // In memory before it is needed.
    writes.resize(16 * 1024);
    writes.clear();
}

Nanos Recording::write(LineMask lines, LineMask levels) {
    const Nanos time = real_ != nullptr ? real_->write(lines, levels) : clock_.now();
    if (const LineMask changed = (levels_ ^ levels) & lines) {
        levels_ ^= changed;
        writes.push_back({changed, levels_, time});
    }
    return time;
}

bool Recording::read(Line line) {
    ++reads;
    if (real_ != nullptr) {
        real_->read(line);
    }
    // The AiP1651's ACK is read while the clock is low, and its stop while it is high.
    return (levels_ & mask_of(clock_pin)) != 0;
}

Judge::Judge(Chip chip, const Wiring& wiring) : board_(*this, wiring.setups) {
    board_.fit(chip, wiring.lines);
    pins_ = board_.open_pins();
}

sim::View Judge::replay(std::span<const Recording::Write> writes) {
    for (const Recording::Write& write : writes) {
        time_ = write.time + lead_;
        pins_->write(write.lines, write.levels);
    }
    constexpr std::chrono::milliseconds rest(4);
    time_ += rest;
    lead_ += rest;
    return board_.view(0);
}

}  // namespace aipled::bench
