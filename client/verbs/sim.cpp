#include <fmt/format.h>

#include <limits>

#include "client/bus/daemon.hpp"
#include "client/json.hpp"
#include "client/output.hpp"
#include "client/values.hpp"
#include "client/verbs/run.hpp"
#include "text/printable.hpp"

namespace aipled::client {
namespace {

using namespace std::chrono_literals;

DisplayInfo simulated_display(Daemon& daemon, const Invocation& call) {
    DisplayInfo display = daemon.display(call.operands[0]);
    if (!display.simulated) {
        throw Failure{
            "the daemon drives real chips; \"ledctl sim\" needs one that runs with --simulate"};
    }
    return display;
}

std::string describe(std::size_t tile, const Value& chip) {
    const auto yes_no = [&](const char* name) { return chip[name].integer != 0 ? "yes" : "no"; };
    const std::string& breach = chip["last-breach"].text;
    std::span ram{chip["ram"].bytes};
    while (ram.size() > 1 && ram.back() == 0) {
        ram = ram.first(ram.size() - 1);
    }
    return fmt::format(
        "tile {}\n"
        "  ram           {}{}\n"
        "  lit           {}\n"
        "  intensity     {}\n"
        "  blinking      {}\n"
        "  clocks        {}\n"
        "  breaches      {}{}\n"
        "  longest dark  {} us\n",
        tile, format_hex(ram), ram.size() < chip["ram"].bytes.size() ? ", then zeros" : "",
        yes_no("lit"), chip["intensity"].integer, yes_no("blinking"), chip["clocks"].integer,
        chip["breaches"].integer, breach.empty() ? "" : ", the last: " + printable(breach),
        chip["longest-dark-usec"].integer);
}

}  // namespace

int run_sim_press(const Invocation& call) {
    Daemon daemon{call.bus};
    const DisplayInfo display = simulated_display(daemon, call);
    // The reply comes when the key is up, and the presses of others may come first.
    const auto hold = call.flag<std::chrono::milliseconds>("hold").value_or(0ms);
    daemon.bus().call(daemon.bus().method(display.path, simulator_interface, "Press",
                                          call.operands[1], call.options()),
                      hold + 5min);
    return exit_success;
}

int run_sim_fault(const Invocation& call) {
    Arguments options = call.options();
    if (call.operands.size() > 1) {
        options["amount"] = parse_integer(call.verb->operands[1].name, call.operands[1], 0,
                                          std::numeric_limits<std::int32_t>::max());
    }
    const std::string fault{call.verb->name.substr(call.verb->name.find(' ') + 1)};
    Daemon daemon{call.bus};
    const DisplayInfo display = simulated_display(daemon, call);
    daemon.bus().call(
        daemon.bus().method(display.path, simulator_interface, "Inject", fault, options));
    return exit_success;
}

int run_sim_chips(const Invocation& call) {
    Daemon daemon{call.bus};
    const DisplayInfo display = simulated_display(daemon, call);
    const Value reply =
        daemon.bus().call(daemon.bus().method(display.path, simulator_interface, "GetChips"));
    const Value& chips = reply.item(0);
    if (call.json) {
        print(chips_json(chips));
        return exit_success;
    }
    for (std::size_t tile = 0; tile < chips.items.size(); ++tile) {
        print(describe(tile + 1, chips.items[tile]));
    }
    return exit_success;
}

}  // namespace aipled::client
