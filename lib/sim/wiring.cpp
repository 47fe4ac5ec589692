#include "sim/wiring.hpp"

#include <algorithm>
#include <bit>
#include <stdexcept>

namespace aipled::sim {
namespace {

using namespace std::chrono_literals;

// The chips' pulls of 40 to 50 kilohms need at least this long to move a push-pull line.
constexpr Nanos float_time = 100ns;

Output output_for(const LineSetup& setup, bool level) {
    if (!level) {
        return Output::low;
    }
    return setup.drive == Drive::open_drain ? Output::released : Output::high;
}

Line lowest(LineMask lines) {
    return std::countr_zero(lines);
}

}  // namespace

Wiring::Wiring(std::span<const LineSetup> lines, EdgeSink* trace) : trace_(trace) {
    if (lines.size() > max_lines) {
        throw std::out_of_range("a port has at most 64 lines");
    }
    for (const LineSetup& setup : lines) {
        wires_.push_back(
            {.setup = setup, .host = output_for(setup, setup.idle_high), .level = setup.idle_high});
    }
}

Nanos Wiring::advance(Nanos time) {
    while (drifting_ != 0) {
        Line first = lowest(drifting_);
        for (LineMask rest = drifting_; rest != 0; rest &= rest - 1) {
            if (wires_[lowest(rest)].arrives < wires_[first].arrives) {
                first = lowest(rest);
            }
        }
        if (wires_[first].arrives > time) {
            break;
        }
        time_ = wires_[first].arrives;
        change(first);
    }
    time_ = std::max(time_, time);
    return time_;
}

void Wiring::restart_host() {
    host_crashed_ = false;
    for (Line line = 0; line < wires_.size(); ++line) {
        drive(line, wires_[line].setup.idle_high);
    }
}

void Wiring::write(LineMask lines, LineMask levels) {
    // An SPI controller moves its chip select whether or not the board has a line for it.
    for (; lines != 0 && lowest(lines) < wires_.size(); lines &= lines - 1) {
        const Line line = lowest(lines);
        if (!wires_[line].listening) {
            drive(line, (levels & mask_of(line)) != 0);
        }
    }
    if (crash_waits_) {
        check_for_crash();
    }
}

void Wiring::drive(Line line, bool level) {
    Wire& wire = wires_[line];
    const Output output = output_for(wire.setup, level);
    wire.listening = false;
    if (output != wire.host) {
        wire.host = output;
        resolve(line);
    }
}

bool Wiring::level(Line line) const {
    const Wire& wire = wires_[line];
    const bool rising = wire.setup.drive == Drive::open_drain && (drifting_ & mask_of(line)) != 0;
    return wire.level || (rising && time_ >= wire.looks_high);
}

void Wiring::listen(Line line) {
    wires_[line].listening = true;
    wires_[line].host = Output::released;
    resolve(line);
}

void Wiring::resolve(Line line) {
    Wire& wire = wires_[line];
    bool low = wire.host == Output::low;
    bool high = wire.host == Output::high;
    bool shorted = false;
    Nanos rise_time{};
    for (const Tap& tap : wire.taps) {
        if (tap.pin == data_pin) {
            Part& part = *tap.part;
            part.output = part.model ? part.model->output() : Output::released;
            low = low || part.output == Output::low;
            high = high || part.output == Output::high;
            shorted = shorted || part.shorted;
            rise_time = std::max(rise_time, part.rise_time);
        }
    }
    count_contention(wire, low && high);

    const bool level = !low && !shorted && (high || wire.pulled_high);
    const Nanos drift = wire.setup.drive == Drive::open_drain ? rise_time : float_time;
    if (level == wire.level) {
        drifting_ &= ~mask_of(line);
    } else if (low || high || shorted || drift == 0ns) {
        change(line);
    } else if ((drifting_ & mask_of(line)) == 0) {
        drifting_ |= mask_of(line);
        wire.arrives = time_ + drift;
        // A host's input switches at about 40% of the supply, and the chip's at 70%.
        wire.looks_high = time_ + drift * 5 / 12;
    }
}

void Wiring::count_contention(Wire& wire, bool contended) {
    if (contended && !wire.contended) {
        for (const Tap& tap : wire.taps) {
            if (tap.pin == data_pin && tap.part->output != Output::released) {
                tap.part->socket.count("data line driven against the chip");
            }
        }
    }
    wire.contended = contended;
}

void Wiring::change(Line line) {
    Wire& wire = wires_[line];
    wire.level = !wire.level;
    drifting_ &= ~mask_of(line);
    if (trace_ != nullptr) {
        trace_->edge(line, wire.level, time_);
    }
    for (const Tap& tap : wire.taps) {
        tap.part->socket.levels[tap.pin] = wire.level;
        if (tap.part->model) {
            tap.part->model->edge(tap.pin, wire.level, time_);
        }
    }
    // Every chip has the edge before any of them has the answer to it.
    for (const Tap& tap : wire.taps) {
        const Part& part = *tap.part;
        if (part.model && part.model->output() != part.output && part.data_line) {
            resolve(*part.data_line);
        }
    }
}

void Wiring::check_for_crash() {
    crash_waits_ = false;
    for (const auto& part : parts_) {
        if (part->model) {
            part->model->advance(time_);
        }
        host_crashed_ = part->socket.crash.strikes() || host_crashed_;
        crash_waits_ = crash_waits_ || part->socket.crash.burning();
    }
}

std::size_t Wiring::fit(Chip chip, const std::array<std::optional<Line>, pin_count>& lines,
                        unsigned address) {
    Part& part = *parts_.emplace_back(std::make_unique<Part>());
    part.chip = chip;
    part.socket.address = address;
    part.socket.keys = KeySchedule(spec_of(chip).keys);
    part.socket.junk.seed(0x5EED * parts_.size());
    part.data_line = lines[data_pin];
    for (unsigned pin = 0; pin < pin_count; ++pin) {
        if (const std::optional<Line> line = lines[pin]) {
            Wire& wire = wires_.at(*line);
            wire.taps.push_back({&part, static_cast<Pin>(pin)});
            part.socket.levels[pin] = wire.level;
        }
    }
    part.model = power_up(chip, part.socket);
    if (part.data_line) {
        wires_[*part.data_line].pulled_high = part.model->pulls_data_high();
    }
    return parts_.size() - 1;
}

View Wiring::view(std::size_t chip) {
    Part& part = *parts_.at(chip);
    View view;
    if (part.model) {
        part.model->advance(time_);
        part.model->describe(view);
    }
    view.clocks = part.socket.clocks;
    view.breaches = part.socket.breaches;
    view.last_breach = part.socket.last_breach;
    view.wakes = part.socket.wakes;
    view.longest_dark = part.socket.longest_dark;
    return view;
}

void Wiring::inject(std::size_t chip, Fault fault, unsigned amount) {
    Part& part = *parts_.at(chip);
    if (part.model) {
        part.model->advance(time_);
    }
    switch (fault) {
        case Fault::power_cycle:
            if (part.model) {
                part.model = power_up(part.chip, part.socket);
            }
            break;
        case Fault::flip_bit:
            part.socket.flip_bit.light(amount);
            break;
        case Fault::extra_clock:
            part.socket.extra_clock.light(amount);
            break;
        case Fault::lost_clock:
            part.socket.lost_clock.light(amount);
            break;
        case Fault::unplug:
            part.model.reset();
            break;
        case Fault::plug:
            part.shorted = false;
            if (!part.model) {
                part.model = power_up(part.chip, part.socket);
            }
            break;
        case Fault::stuck_low:
            part.shorted = true;
            break;
        case Fault::slow_line:
            part.rise_time = std::chrono::microseconds(amount);
            // A rise that is under way starts again at the new pace.
            drifting_ &= part.data_line ? ~mask_of(*part.data_line) : drifting_;
            break;
        case Fault::heat:
            part.socket.celsius = amount;
            break;
        case Fault::crash:
            part.socket.crash.light(amount);
            check_for_crash();
            break;
    }
    if (part.data_line) {
        resolve(*part.data_line);
    }
}

}  // namespace aipled::sim
