#include "client/bus/daemon.hpp"
#include "client/json.hpp"
#include "client/output.hpp"
#include "client/values.hpp"
#include "client/verbs/run.hpp"

namespace aipled::client {
namespace {

int print_brightness(const Invocation& call) {
    if (call.has("fade")) {
        throw UsageError{"--fade needs a PERCENT to fade to"};
    }
    const DisplayInfo display = Daemon{call.bus}.display(call.operands[0]);
    print(call.json ? brightness_json(display) : std::to_string(display.brightness) + '\n');
    return exit_success;
}

int set_power(const Invocation& call, bool on) {
    Daemon daemon{call.bus};
    const DisplayInfo display = daemon.display(call.operands[0]);
    daemon.set(display, "Power", on);
    daemon.sync(display);
    return exit_success;
}

}  // namespace

int run_brightness(const Invocation& call) {
    if (call.operands.size() == 1) {
        return print_brightness(call);
    }
    const auto percent = static_cast<std::uint32_t>(
        parse_integer("PERCENT", without_percent(call.operands[1]), 0, 100));
    const auto fade = call.flag<std::chrono::milliseconds>("fade");
    Daemon daemon{call.bus};
    const DisplayInfo display = daemon.display(call.operands[0]);
    if (fade) {
        daemon.call(display, "FadeBrightness", percent, *fade);
    } else {
        daemon.set(display, "Brightness", percent);
    }
    daemon.sync(display);
    return exit_success;
}

int run_on(const Invocation& call) {
    return set_power(call, true);
}

int run_off(const Invocation& call) {
    return set_power(call, false);
}

}  // namespace aipled::client
