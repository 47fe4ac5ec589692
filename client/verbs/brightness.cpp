#include "client/bus/daemon.hpp"
#include "client/json.hpp"
#include "client/output.hpp"
#include "client/values.hpp"
#include "client/verbs/action.hpp"
#include "client/verbs/run.hpp"

namespace aipled::client {

int run_brightness(const Invocation& call) {
    if (call.operands.size() > 1 || call.has("fade")) {
        return run_action(call);
    }
    const DisplayInfo display = Daemon{call.bus}.display(call.operands[0]);
    print(call.json ? brightness_json(display) : std::to_string(display.brightness) + '\n');
    return exit_success;
}

Action brightness_action(const Invocation& call) {
    const auto fade = call.flag<std::chrono::milliseconds>("fade");
    if (call.operands.size() == 1) {
        throw UsageError{fade ? "--fade needs a PERCENT to fade to" : "brightness needs a PERCENT"};
    }
    const auto percent = static_cast<std::uint32_t>(
        parse_integer("PERCENT", without_percent(call.operands[1]), 0, 100));
    return fade ? Action{"FadeBrightness", {percent, *fade}} : setting("Brightness", percent);
}

Action on_action(const Invocation& /*call*/) {
    return setting("Power", true);
}

Action off_action(const Invocation& /*call*/) {
    return setting("Power", false);
}

}  // namespace aipled::client
