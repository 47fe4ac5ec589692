#include <fmt/format.h>

#include "client/bus/daemon.hpp"
#include "client/json.hpp"
#include "client/output.hpp"
#include "client/verbs/run.hpp"
#include "text/printable.hpp"

namespace aipled::client {
namespace {

std::string size_of(const DisplayInfo& display) {
    return display.is_matrix()
               ? fmt::format("{}x{}", display.width, display.height)
               : fmt::format("{} digit{}", display.width, display.width == 1 ? "" : "s");
}

std::string describe(const DisplayInfo& display) {
    std::string text =
        printable(fmt::format("{}: {}, {}", display.name, display.chip, size_of(display))) + '\n';
    const auto add = [&](std::string_view label, const std::string& value) {
        text += fmt::format("  {:<12}{}\n", label, printable(value));
    };
    add("health",
        display.health + (display.health_detail.empty() ? "" : ": " + display.health_detail));
    add("brightness", fmt::format("{}, {}", display.brightness, display.power ? "on" : "off"));
    add("port", fmt::format("{} at {:.4g} kHz, of at most {:.4g}", display.port, display.speed_khz,
                            display.max_speed_khz));
    if (!display.indicators.empty()) {
        add("indicators", fmt::format("{}", fmt::join(display.indicators, ", ")));
    }
    std::string counters;
    for (const auto& [name, count] : display.counters) {
        counters += fmt::format("{}{} {}", counters.empty() ? "" : ", ", name, count);
    }
    add("counters", counters);
    return text;
}

void advise_if_empty(const Invocation& call, Daemon& daemon,
                     const std::vector<DisplayInfo>& displays) {
    if (displays.empty() && call.json) {
        complain(daemon.no_display_advice());
    } else if (displays.empty()) {
        print(daemon.no_display_advice() + '\n');
    }
}

}  // namespace

int run_list(const Invocation& call) {
    Daemon daemon{call.bus};
    const auto displays = daemon.displays();
    if (call.json) {
        print(list_json(displays));
    } else if (!displays.empty()) {
        std::vector<std::vector<std::string>> rows{
            {"NAME", "CHIP", "SIZE", "POWER", "BRIGHTNESS", "HEALTH"}};
        for (const DisplayInfo& display : displays) {
            rows.push_back({display.name, display.chip, size_of(display),
                            display.power ? "on" : "off", std::to_string(display.brightness),
                            display.health});
        }
        print_table(std::move(rows));
    }
    advise_if_empty(call, daemon, displays);
    return exit_success;
}

int run_status(const Invocation& call) {
    Daemon daemon{call.bus};
    if (!call.operands.empty()) {
        const DisplayInfo display = daemon.display(call.operands[0]);
        print(call.json ? status_json(display) : describe(display));
        return exit_success;
    }
    const DaemonInfo info = daemon.info();
    const auto displays = daemon.displays();
    if (call.json) {
        print(status_json(info, displays));
    } else {
        print(fmt::format("aipledd {}, {}, {} priority, config {}\n", printable(info.version),
                          info.simulated ? "simulated chips" : "real chips",
                          info.realtime ? "real-time" : "normal", printable(info.config_file)));
        for (const DisplayInfo& display : displays) {
            print('\n' + describe(display));
        }
    }
    advise_if_empty(call, daemon, displays);
    return exit_success;
}

}  // namespace aipled::client
