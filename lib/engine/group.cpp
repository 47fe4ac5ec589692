#include "engine/group.hpp"

#include <fmt/core.h>
#include <algorithm>
#include <system_error>

#include "text/printable.hpp"

namespace aipled {
namespace {

Priority priority_of(const GroupPlan& plan) {
    Priority priority = Priority::frames;
    for (const DisplayPlan& display : plan.displays) {
        priority =
            std::max(priority, display.keys.tiles.empty() ? Priority::frames : Priority::keys);
        for (const TilePlan& tile : display.tiles) {
            if (tile.config.needs_deadlines()) {
                priority = Priority::deadlines;
            }
        }
    }
    return priority;
}

}  // namespace

Group::Group(Engine& engine, GroupPlan plan, std::set<std::string> lit)
    : engine_(engine), plan_(std::move(plan)), lit_(std::move(lit)) {
    for (const DisplayPlan& display : plan_.displays) {
        channels_.emplace_back(display.tiles.size());
    }
    for (std::size_t port = 0; port < plan_.ports.size(); ++port) {
        sources_.emplace_back(plan_, port, engine.simulate, engine.trace);
    }
}

Group::~Group() {
    close();
}

Group::SimulatedChip Group::simulated_chip(std::size_t display, std::size_t tile) {
    const std::size_t port = plan_.displays[display].tiles[tile].port;
    std::size_t chip = 0;
    for (std::size_t earlier = 0; earlier <= display; ++earlier) {
        const auto& tiles = plan_.displays[earlier].tiles;
        chip +=
            std::count_if(tiles.begin(), earlier == display ? tiles.begin() + tile : tiles.end(),
                          [&](const TilePlan& other) { return other.port == port; });
    }
    return {*sources_[port].board(), chip};
}

void Group::open() {
    try {
        std::vector<const Port*> ports;
        for (PortSource& source : sources_) {
            ports.push_back(ports_.emplace_back(source.open()).get());
        }
        pacer_.emplace(real_clock(), engine_.budget);
        worker_.emplace(*pacer_, std::move(ports), make_tasks(), engine_.notify);
        stopping_ = ended_ = false;
        thread_.emplace(plan_.displays.front().name, priority_of(plan_), [this] { run(); });
        problem_.clear();
    } catch (const std::runtime_error& error) {
        problem_ = printable(error.what());
        close();
    }
    lit_.clear();
}

std::vector<DisplayTask> Group::make_tasks() {
    std::vector<DisplayTask> tasks;
    for (std::size_t index = 0; index < plan_.displays.size(); ++index) {
        const DisplayPlan& display = plan_.displays[index];
        std::vector<std::unique_ptr<Driver>> drivers;
        for (const TilePlan& tile : display.tiles) {
            drivers.push_back(
                make_driver(tile.config.chip, tile.config.options,
                            {pacer_->clock_for(tile.config.chip), *ports_[tile.port], tile.lines,
                             tile.config.speed_khz, lit_.contains(display.name),
                             display.keys.scans(drivers.size())}));
        }
        // What the last thread sent or found says nothing about the chips now.
        Channel& channel = channels_[index];
        const Counters counters = channel.reports.take().counters;
        channel.reports.post({.counters = counters});
        tasks.emplace_back(*pacer_, channel, std::move(drivers), display.keys, counters);
    }
    return tasks;
}

void Group::run() {
    while (const std::optional<Nanos> next = worker_->step()) {
        if (*next > real_clock().now() && !stopping_) {
            doorbell_.wait_until(*next);
        }
        if (stopping_) {
            worker_->finish();
            break;
        }
    }
    ended_ = true;
    engine_.notify();
}

void Group::stop() {
    stopping_ = true;
    wake();
}

void Group::close_if_ended() {
    if (!is_open() || !ended_) {
        return;
    }
    for (std::size_t port = 0; port < ports_.size(); ++port) {
        if (const int error = ports_[port]->error()) {
            const std::string& address = plan_.ports[port].address;
            problem_ = fmt::format("{} stopped working ({}); it is picked up when it is back",
                                   address.empty() ? "the GPIO controller" : printable(address),
                                   std::generic_category().message(error));
        }
    }
    close();
}

bool Group::take_pulse() {
    const unsigned progress = pacer_ ? pacer_->progress() : 0;
    // An idle thread would not otherwise take a step before the next call.
    wake();
    return std::exchange(last_progress_, progress) != progress || !is_open();
}

void Group::close() {
    stop();
    thread_.reset();
    worker_.reset();
    pacer_.reset();
    ports_.clear();
}

}  // namespace aipled
