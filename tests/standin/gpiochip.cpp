#include "gpiochip.hpp"

#include <algorithm>

#include "machine.hpp"

namespace aipled::standin {

Gpiochip::Gpiochip(const std::string& node_file, NodeSpec node_spec)
    : Device(node_file, std::move(node_spec)), posts_(spec.quirks.contains("posted-writes")) {
    for (const auto& [chip_name, chip] : spec.chips) {
        ports_.push_back(boards.at(chip_name)->open_pins());
        for (unsigned pin = 0; pin < pin_count; ++pin) {
            if (const auto offset = chip.offsets[pin]) {
                const Drive drive = spec_of(chip.chip).pins[pin].setup.drive;
                wires_[*offset].push_back({ports_.back().get(), pin, drive == Drive::open_drain});
            }
        }
    }
}

std::optional<std::string> Gpiochip::consumer_of(unsigned offset) {
    const auto line = state.lines.find(offset);
    if (line != state.lines.end() && !line->second.consumer.empty()) {
        return line->second.consumer;
    }
    return machine().marker("busy/" + name + "." + std::to_string(offset));
}

int Gpiochip::request(unsigned offset, const std::string& consumer, const LineConfig& config) {
    if (offset >= spec.lines || check(config) != 0) {
        return -EINVAL;
    }
    if (consumer_of(offset)) {
        return -EBUSY;
    }
    LineState& line = state.lines[offset];
    line.consumer = consumer.empty() ? "?" : consumer;
    line.level = line.requested_level = config.level;
    ++line.requests;
    return configure(offset, config);
}

void Gpiochip::release(unsigned offset) {
    LineState& line = state.lines.at(offset);
    line.consumer.clear();
    line.output = false;
}

int Gpiochip::configure(unsigned offset, const LineConfig& config) {
    if (const int refusal = check(config); refusal != 0) {
        return refusal;
    }
    LineState& line = state.lines.at(offset);
    line.output = config.output;
    line.open_drain = config.open_drain;
    line.pull = config.pull == Pull::as_is ? line.pull : config.pull;
    if (config.output) {
        return set(offset, config.level);
    }
    tell_chips(offset);
    return 0;
}

int Gpiochip::set(unsigned offset, bool level) {
    LineState& line = state.lines.at(offset);
    if (!line.output) {
        return -EPERM;
    }
    if (line.level != level) {
        ++line.edges;
        state.last_edge = link.now();
        state.first_edge = state.first_edge == Nanos{} ? state.last_edge : state.first_edge;
    }
    line.level = level;
    tell_chips(offset);
    return 0;
}

bool Gpiochip::get(unsigned offset) {
    if (posts_) {
        link.read();
    }
    const LineState& line = state.lines.at(offset);
    if (drives(offset)) {
        return line.level;
    }
    const auto wires = wires_.find(offset);
    if (wires == wires_.end()) {
        // Most of a Pi's lines are pulled down until they are told otherwise.
        return line.pull == Pull::up;
    }
    return std::all_of(wires->second.begin(), wires->second.end(),
                       [](const Wire& wire) { return wire.pins->read(wire.line); });
}

bool Gpiochip::drives(unsigned offset) {
    const LineState& line = state.lines.at(offset);
    return line.output && !(line.open_drain && line.level);
}

int Gpiochip::check(const LineConfig& config) const {
    const bool refused = (config.open_drain && !config.output) ||
                         (config.pull != Pull::as_is && spec.quirks.contains("no-bias"));
    return refused ? -EINVAL : 0;
}

void Gpiochip::tell_chips(unsigned offset) {
    if (posts_) {
        link.post();
    }
    const auto wires = wires_.find(offset);
    if (wires == wires_.end()) {
        return;
    }
    const bool driven = drives(offset);
    const bool level = state.lines.at(offset).level;
    for (Wire& wire : wires->second) {
        if (wire.open_drain) {
            wire.pins->set(wire.line, !driven || level);
        } else if (!driven) {
            wire.pins->listen(wire.line);
        } else if (wire.listens) {
            wire.pins->drive(wire.line, level);
        } else {
            wire.pins->set(wire.line, level);
        }
        wire.listens = !driven;
    }
}

}  // namespace aipled::standin
