#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "client/bus/daemon.hpp"
#include "client/json.hpp"
#include "client/output.hpp"
#include "client/reading.hpp"
#include "client/verbs/action.hpp"
#include "client/verbs/run.hpp"
#include "text/printable.hpp"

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
    const Reading reading = parse_reading("PERCENT", call.operands[1]);
    const double amount = reading.value.value_or(NAN);
    if (!(std::abs(amount) <= 100) || (!reading.unit.empty() && reading.unit != "%")) {
        throw UsageError{
            fmt::format("PERCENT: {} is not between 0 and 100, or a change such as +10",
                        in_quotes(call.operands[1]))};
    }
    if (reading.has_sign && fade) {
        throw UsageError{"--fade needs a PERCENT to fade to, with no + or -"};
    }
    if (reading.has_sign) {
        return {"AdjustBrightness", {static_cast<std::int32_t>(std::lround(amount))}};
    }
    // Only 0 is dark.
    const auto percent =
        static_cast<std::uint32_t>(amount > 0 ? std::max(std::lround(amount), 1L) : 0);
    return fade ? Action{"FadeBrightness", {percent, *fade}} : setting("Brightness", percent);
}

Action on_action(const Invocation& /*call*/) {
    return setting("Power", true);
}

Action off_action(const Invocation& /*call*/) {
    return setting("Power", false);
}

Action toggle_action(const Invocation& /*call*/) {
    return {"TogglePower"};
}

}  // namespace aipled::client
