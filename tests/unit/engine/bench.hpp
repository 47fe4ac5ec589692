#pragma once

#include <algorithm>
#include <functional>
#include <map>
#include <string>

#include "engine/plan.hpp"
#include "engine/worker.hpp"
#include "sim/board.hpp"
#include "virtual_clock.hpp"

namespace aipled {

/// Spins through short waits and sleeps through the others, as the real clock does.
struct ThreadClock : VirtualClock {
    void wait_until(Nanos moment) override {
        if (const Nanos wait = moment - now(); wait >= std::chrono::microseconds(15)) {
            rest(wait);
        }
        meet(moment);
    }
    void meet(Nanos deadline) override { VirtualClock::wait_until(deadline); }

    void rest(Nanos duration) {
        // A shorter sleep gives the main thread no time worth having.
        if (duration >= std::chrono::microseconds(200)) {
            longest_run = std::max(longest_run, cpu_time() - run_began);
            run_began = cpu_time();
        }
        sleep(duration);
        after_sleep();
    }

    std::function<void()> after_sleep = [] {};
    /// The most processor time between two sleeps.
    Nanos longest_run{};
    Nanos run_began = cpu_time();
};

/// One display's worker and simulated chips, in virtual time.
struct Bench {
    /// With no `shared` budget it has one to itself.
    explicit Bench(const std::string& keys, Budget* shared = nullptr)
        : pacer(clock, shared != nullptr ? *shared : budget),
          plan(plan_groups(parse_config("[display.d]\n" + keys, "test.toml").displays).at(0)),
          tiles(plan.displays[0].tiles),
          channel(tiles.size()) {
        std::vector<LineSetup> setups;
        for (const LineRequest& line : plan.ports[0].lines) {
            setups.push_back(line.setup);
        }
        board.emplace(clock, setups);
        for (const TilePlan& tile : tiles) {
            board->fit(tile.config.chip, tile.lines, tile.config.options.address);
        }
        start();
    }

    void start() {
        worker.reset();
        port.reset();
        if (plan.ports[0].kind == PortKind::serial) {
            port = board->open_serial();
        } else {
            port = board->open_pins();
        }
        std::vector<std::unique_ptr<Driver>> drivers;
        for (const TilePlan& tile : tiles) {
            drivers.push_back(make_driver(
                tile.config.chip, tile.config.options,
                {pacer.clock_for(tile.config.chip), *port, tile.lines, tile.config.speed_khz, false,
                 plan.displays[0].keys.scans(drivers.size())}));
        }
        std::vector<DisplayTask> tasks;
        tasks.emplace_back(pacer, channel, std::move(drivers), plan.displays[0].keys, Counters{});
        worker.emplace(pacer, std::vector<const Port*>{port.get()}, std::move(tasks),
                       [this] { ++notices; });
    }

    void post(const Image& image, unsigned brightness = 100) {
        channel.scenes.post({++scenes, std::vector(tiles.size(), image), brightness});
    }

    /// One step, and the sleep after it up to `limit`.
    void step(Nanos limit) {
        const std::optional<Nanos> next = worker->step();
        while (const auto event = channel.keys.pop()) {
            ++events[event->type];
        }
        if (next) {
            clock.rest(std::max(Nanos{}, std::min(*next, limit) - clock.now()));
        } else {
            clock.rest(std::chrono::milliseconds(100));
            start();
        }
    }

    void run(Nanos time) {
        for (const Nanos end = clock.now() + time; clock.now() < end;) {
            step(end);
        }
    }

    bool shows(const Image& image, unsigned intensity) {
        const sim::View view = board->view(0);
        return view.lit && !view.blinking && view.image == image && view.intensity == intensity;
    }

    const Report& report() { return channel.reports.take(); }

    ThreadClock clock;
    Budget budget;
    Pacer pacer;
    GroupPlan plan;
    const std::vector<TilePlan>& tiles;
    Channel channel;
    std::optional<sim::Board> board;
    std::unique_ptr<Port> port;
    std::optional<Worker> worker;
    std::uint64_t scenes = 0;
    unsigned notices = 0;
    std::map<KeyEvent::Type, unsigned> events;
};

}  // namespace aipled
