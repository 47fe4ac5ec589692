#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <random>
#include <regex>
#include <sstream>

#include "figures.hpp"
#include "session.hpp"
#include "table.hpp"

namespace aipled::bench {
namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;

struct Kind {
    const char* name;
    std::size_t frame_size;
    /// At the default speed; 0 where a UART does the work.
    double clock_us;
};
constexpr std::array<Kind, 5> kinds{
    {{"oven", 4, 2}, {"panel", 4, 4}, {"meter", 5, 0}, {"sign", 256, 2}, {"glow", 144, 2}}};

struct Bench {
    fs::path aipledd;
    fs::path folder;
    std::string five;

    Session start(const std::string& config, const std::vector<std::string>& flags = {}) const {
        std::ofstream(folder / "bench.toml") << config;
        return {aipledd, folder / "bench.toml", flags};
    }
};

void measure_latency(const Bench& bench) {
    const fs::path trace = bench.folder / "pins.vcd";
    std::vector<Nanos> pings;
    std::vector<Nanos> calls;
    {
        const Session session =
            bench.start("[display.d]\nchip='aip1616'\nclk=1\ndin=2\nstb=3", {"--trace", trace});
        for (std::uint8_t round = 1; round < 255; ++round) {
            // Both find the daemon and the bus asleep.
            pings.push_back(session.ping_after_rest("d"));

            const auto show = session.show_frame("d", std::vector(4, round));
            usleep(7000);
            calls.push_back(real_clock().now());
            session.call(show);
        }
    }
    calls = delays_to_edges(trace, calls);
    const double ratio = percentile(calls, 50) / percentile(pings, 50);
    row("ShowFrame to first edge", fmt::format("{:.2f} x", ratio), "<= 1.5 x", ratio <= 1.5,
        fmt::format("median {:.0f} us; Peer.Ping {:.0f} us", percentile(calls, 50),
                    percentile(pings, 50)));
}

void measure_keys(const Bench& bench) {
    const Session session = bench.start(bench.five);
    Nanos heard{};
    const auto on_key = [](sd_bus_message*, void* time, sd_bus_error*) {
        Nanos& first = *static_cast<Nanos*>(time);
        first = first == 0ns ? real_clock().now() : first;
        return 0;
    };
    check(sd_bus_match_signal(session.bus(), nullptr, nullptr, nullptr, "io.aipled1.Keypad", "Key",
                              on_key, &heard),
          "cannot hear keys");
    std::minstd_rand random(1);
    std::vector<Nanos> times;
    for (unsigned press = 0; press < 300; ++press) {
        const auto call = session.message("panel", "io.aipled1.Simulator", "Press");
        check(sd_bus_message_append(call.get(), "sa{sv}", std::to_string(1 + press % 7).c_str(), 1,
                                    "hold", "u", 40),
              "press");
        usleep(random() % 10'000);
        unsigned pending = 0;
        heard = 0ns;
        const Nanos start = real_clock().now();
        session.start(call, pending);
        session.run_until([&] { return pending == 0 && heard != 0ns; });
        times.push_back(heard - start);
    }
    row("key down to Key, p99", fmt::format("{:.1f} ms", percentile(times, 99) / 1e3), "<= 25 ms",
        percentile(times, 99) <= 25e3,
        fmt::format("median {:.1f} ms", percentile(times, 50) / 1e3));
}

void measure_idle(const Bench& bench, bool with_keys) {
    const Session session = bench.start(
        with_keys ? bench.five
                  : std::regex_replace(bench.five, std::regex("dio ="), "scan-keys = false\n$&"));
    const auto wire_us = [&] {
        double sum = 0;
        for (const Kind& kind : kinds) {
            sum += static_cast<double>(session.clocks(kind.name)) * kind.clock_us;
        }
        return sum;
    };
    // Halfway between two refreshes, and ten periods long.
    usleep(750'000);
    constexpr auto time = 15s;
    const double wire_before = wire_us();
    const Nanos cpu_before = session.cpu_time();
    sleep(time.count());
    const double cpu = 100.0 * (session.cpu_time() - cpu_before) / time;
    // The AiP1632C's read-back is clocked by RD, which the model does not count: 256 bits of 4 µs.
    const double wire = (wire_us() - wire_before + 10 * 256 * 4) * 100 / (time / 1us);
    const double goal = with_keys ? 2 : 0.5;
    row(with_keys ? "idle, five displays" : "  without the key scan", fmt::format("{:.2f} %", cpu),
        fmt::format("<= {} %", goal), cpu <= goal,
        fmt::format("of a core; {:.2f} % is wire time", wire));
}

/// The five displays `copies` times over, each copy on a controller and a UART of its own.
std::string copied(const std::string& five, unsigned copies) {
    std::string config;
    for (unsigned copy = 0; copy < copies; ++copy) {
        std::string text = std::regex_replace(five, std::regex("\\]"), fmt::format("{}]", copy));
        text = std::regex_replace(text, std::regex("serial0"), fmt::format("serial{}", copy));
        config += std::regex_replace(text, std::regex("\n(clk|cs|scl) ="),
                                     fmt::format("\ngpiochip = 'chip{}'$&", copy));
    }
    return config;
}

struct Load {
    double round_us = 0;
    double megabytes = 0;
};

/// A round is a new random frame on every display, until all have gone out.
Load measure_load(const Bench& bench, unsigned copies) {
    const Session session = bench.start(copied(bench.five, copies));
    std::minstd_rand random(1);
    std::vector<Nanos> rounds;
    for (unsigned round = 0; round < 31; ++round) {
        std::vector<Session::Message> calls;
        for (unsigned display = 0; display < kinds.size() * copies; ++display) {
            const Kind& kind = kinds[display % kinds.size()];
            const std::string name = kind.name + std::to_string(display / kinds.size());
            std::vector<std::uint8_t> frame(kind.frame_size);
            std::generate(frame.begin(), frame.end(), std::ref(random));
            calls.push_back(session.show_frame(name, frame));
            calls.push_back(session.message(name, "io.aipled1.Display", "Sync"));
        }
        usleep(100'000);
        unsigned pending = 0;
        const Nanos start = real_clock().now();
        for (const Session::Message& call : calls) {
            session.start(call, pending);
        }
        session.run_until([&] { return pending == 0; });
        rounds.push_back(real_clock().now() - start);
    }
    return {percentile(rounds, 50), session.resident_megabytes()};
}

void measure_scaling(const Bench& bench) {
    const Load none = measure_load(bench, 0);
    const Load five = measure_load(bench, 1);
    const Load fifty = measure_load(bench, 10);
    row("resident, five displays", fmt::format("{:.1f} MB", five.megabytes), "<= 12 MB",
        five.megabytes <= 12, "locked pages and shared libraries included");
    const double time = fifty.round_us / five.round_us;
    row("50 against 5: time", fmt::format("{:.1f} x", time), "<= 10 x", time <= 10,
        fmt::format("a frame on each: {:.1f} ms and {:.1f} ms", fifty.round_us / 1e3,
                    five.round_us / 1e3));
    const double added_by_five = five.megabytes - none.megabytes;
    const double added_by_fifty = fifty.megabytes - none.megabytes;
    row("50 against 5: memory", fmt::format("{:.1f} x", added_by_fifty / added_by_five), "<= 10 x",
        added_by_fifty <= 10 * added_by_five,
        fmt::format("added to none: {:.2f} MB and {:.2f} MB", added_by_fifty, added_by_five));
}

}  // namespace

void measure_daemon(const fs::path& aipledd, const fs::path& five_displays,
                    const fs::path& folder) {
    std::stringstream five;
    five << std::ifstream(five_displays).rdbuf();
    const Bench bench{aipledd, folder, five.str()};
    heading("The daemon on a private bus, with simulated pins at the default speeds");
    measure_latency(bench);
    measure_keys(bench);
    measure_idle(bench, true);
    measure_idle(bench, false);
    measure_scaling(bench);
}

}  // namespace aipled::bench
