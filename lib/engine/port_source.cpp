#include "engine/port_source.hpp"

#include <fmt/core.h>
#include <algorithm>

#include "trace/traced_ports.hpp"

namespace aipled {
namespace {

/// `<display>_<pin>`. A further tile's own line has the tile's number too, counted from 1.
std::vector<TracedLine> name_lines(const GroupPlan& group, std::size_t port) {
    std::vector<TracedLine> lines;
    for (const LineRequest& line : group.ports[port].lines) {
        lines.push_back({.idle_high = line.setup.idle_high});
    }
    for (const DisplayPlan& display : group.displays) {
        std::vector<bool> named(lines.size());
        for (std::size_t index = 0; index < display.tiles.size(); ++index) {
            const TilePlan& tile = display.tiles[index];
            for (std::size_t pin = 0; tile.port == port && pin < pin_count; ++pin) {
                const auto line = tile.lines[pin];
                if (line && !named[*line]) {
                    named[*line] = true;
                    lines[*line].signals.push_back(fmt::format(
                        "{}_{}{}", display.name, spec_of(tile.config.chip).pins[pin].name,
                        index == 0 ? "" : fmt::format("_{}", index + 1)));
                }
            }
        }
    }
    return lines;
}

}  // namespace

PortSource::PortSource(const GroupPlan& group, std::size_t port, bool simulate, Trace* trace)
    : plan_(group.ports[port]) {
    if (trace != nullptr) {
        sink_ = trace->add_port(name_lines(group, port));
    }
    if (!simulate) {
        return;
    }
    std::vector<LineSetup> setups(plan_.lines.size());
    std::transform(plan_.lines.begin(), plan_.lines.end(), setups.begin(),
                   [](const LineRequest& line) { return line.setup; });
    board_ = std::make_unique<sim::Board>(real_clock(), setups, sink_.get());
    for (const DisplayPlan& display : group.displays) {
        for (const TilePlan& tile : display.tiles) {
            if (tile.port == port) {
                board_->fit(tile.config.chip, tile.lines, tile.config.options.address);
            }
        }
    }
}

std::unique_ptr<Port> PortSource::open() {
    return board_ ? open_simulated() : open_device();
}

std::unique_ptr<Port> PortSource::open_simulated() {
    if (plan_.kind == PortKind::serial) {
        return board_->open_serial();
    }
    if (plan_.kind == PortKind::spidev) {
        return board_->open_spi(plan_.spi);
    }
    return board_->open_pins();
}

std::unique_ptr<Port> PortSource::open_device() {
    if (plan_.kind == PortKind::serial) {
        return traced(open_serial(plan_.address), sink_.get());
    }
    if (plan_.kind == PortKind::spidev) {
        return traced(open_spidev(plan_.address, plan_.spi), plan_.spi, sink_.get());
    }
    const auto open_pins = plan_.kind == PortKind::gpiomem ? open_gpiomem : open_gpiod;
    return traced(open_pins(plan_.lines), sink_.get());
}

}  // namespace aipled
