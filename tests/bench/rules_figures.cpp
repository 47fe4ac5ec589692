#include <fmt/core.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <fstream>
#include <string>
#include <string_view>
#include <vector>

#include "figures.hpp"
#include "process.hpp"
#include "session.hpp"
#include "table.hpp"

namespace aipled::bench {
namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;

Process start_rules(const fs::path& build, const fs::path& folder, const std::string& rules) {
    std::ofstream(folder / "rules.toml") << rules;
    return Process{{build / "ledctl", "--user", "run", folder / "rules.toml"}};
}

struct Cost {
    double percent = 0;
    double megabytes = 0;
};

Cost cost_of_reading(const fs::path& build, const fs::path& five_displays, const fs::path& folder,
                     unsigned count) {
    constexpr std::array displays{"oven", "panel", "meter", "sign", "glow"};
    std::string text;
    for (unsigned rule = 0; rule < count; ++rule) {
        std::ofstream(folder / fmt::format("value-{}", rule)) << rule << '\n';
        text += fmt::format(
            "[[rule]]\nfile = 'value-{}'\nevery = '5s'\ndo = 'number {} {{}} --turn 3s'\n", rule,
            displays.at(rule % displays.size()));
    }
    const Session session{build / "aipledd", five_displays};
    const Process rules = start_rules(build, folder, text);
    // Halfway between two readings, and eight periods long.
    usleep(2'500'000);
    constexpr auto time = 40s;
    const Nanos before = rules.cpu_time();
    sleep(time.count());
    const Cost cost{100.0 * (rules.cpu_time() - before) / time, rules.resident_megabytes()};

    const auto layers = session.call(session.message("glow", "io.aipled1.Display", "GetLayers"));
    check(sd_bus_message_enter_container(layers.get(), 'a', "a{sv}"), "layers");
    if (sd_bus_message_at_end(layers.get(), 0) != 0) {
        throw std::runtime_error("the rules showed nothing");
    }
    return cost;
}

void measure_reading(const fs::path& build, const fs::path& five_displays, const fs::path& folder) {
    const Cost ten = cost_of_reading(build, five_displays, folder, 10);
    row("ten files every 5 s", fmt::format("{:.3f} %", ten.percent), "<= 0.05 %",
        ten.percent <= 0.05, "of a core, in ledctl run");
    row("  resident", fmt::format("{:.1f} MB", ten.megabytes), "<= 10 MB", ten.megabytes <= 10,
        "shared libraries included");
    const Cost hundred = cost_of_reading(build, five_displays, folder, 100);
    const double time = hundred.percent / ten.percent;
    row("100 against 10: time", fmt::format("{:.1f} x", time), "<= 10 x", time <= 10,
        fmt::format("{:.3f} % of a core", hundred.percent));
    const double memory = hundred.megabytes / ten.megabytes;
    row("100 against 10: memory", fmt::format("{:.1f} x", memory), "<= 10 x", memory <= 10,
        fmt::format("{:.1f} MB", hundred.megabytes));
}

void measure_key(const fs::path& build, const fs::path& folder) {
    const fs::path trace = folder / "rules.vcd";
    std::ofstream(folder / "keys.toml") << "[display.d]\nchip='aip1616'\nclk=1\ndin=2\nstb=3\n"
                                           "[display.pad]\nchip='aip1651'\nclk=4\ndio=5";
    std::vector<Nanos> pings;
    std::vector<Nanos> signals;
    {
        const Session session{build / "aipledd", folder / "keys.toml", {"--trace", trace}};
        const auto on_key = [](sd_bus_message* signal, void* times, sd_bus_error*) {
            const Nanos now = real_clock().now();
            const char* event = "";
            sd_bus_message_read(signal, "uss", nullptr, nullptr, &event);
            if (std::string_view{event} == "press") {
                static_cast<std::vector<Nanos>*>(times)->push_back(now);
            }
            return 0;
        };
        check(sd_bus_match_signal(session.bus(), nullptr, nullptr, nullptr, "io.aipled1.Keypad",
                                  "Key", on_key, &signals),
              "cannot hear keys");
        const Process rules = start_rules(build, folder,
                                          "[[rule]]\nkey = 'pad:1'\ndo = 'text d 1111'\n"
                                          "[[rule]]\nkey = 'pad:2'\ndo = 'text d 2222'");
        sleep(1);
        for (unsigned press = 0; press < 200; ++press) {
            pings.push_back(session.ping_after_rest("d"));
            const auto call = session.message("pad", "io.aipled1.Simulator", "Press");
            check(sd_bus_message_append(call.get(), "sa{sv}", press % 2 == 0 ? "1" : "2", 0),
                  "press");
            unsigned pending = 0;
            session.start(call, pending);
            session.run_until([&] { return pending == 0; });
        }
    }
    // The keypad's own next edge is a scan away, so a rule that did nothing would miss the goal.
    const double time = percentile(delays_to_edges(trace, signals), 50);
    const double ping = percentile(pings, 50);
    row("Key to a rule's first edge", fmt::format("{:.2f} x", time / ping), "<= 2 x",
        time <= 2 * ping,
        fmt::format("median {:.0f} us after another client hears it; Peer.Ping {:.0f} us", time,
                    ping));
}

}  // namespace

void measure_rules(const fs::path& build, const fs::path& five_displays, const fs::path& folder) {
    heading("ledctl run");
    measure_key(build, folder);
    measure_reading(build, five_displays, folder);
}

}  // namespace aipled::bench
