#include <fmt/core.h>

#include <cmath>
#include <random>

#include "client/reading.hpp"
#include "client/values.hpp"
#include "client/verbs/action.hpp"

namespace aipled::client {
namespace {

constexpr std::int64_t notify_priority = 50;

/// The action that `show` makes of the operand's value, or else dashes.
template <typename Show>
Action reading_action(const Invocation& call, std::string_view what, Show show) {
    Action dashes{"ShowNumber", {0.0}, call.options()};
    try {
        if (const Reading reading = parse_reading(what, call.operands[1]); reading.value) {
            return show(reading);
        }
    } catch (const UsageError& error) {
        if (!call.is_from_source) {
            throw;
        }
        dashes.warnings.emplace_back(error.what());
    }
    dashes.options->erase("direction");
    (*dashes.options)["no-value"] = true;
    return dashes;
}

}  // namespace

Action text_action(const Invocation& call) {
    return {"ShowText", {call.operands[1]}, call.options()};
}

Action notify_action(const Invocation& call) {
    Action action = text_action(call);
    action.options->insert({{"once", true},
                            {"priority", notify_priority},
                            {"layer", fmt::format("notify-{:08x}", std::random_device{}())}});
    return action;
}

Action number_action(const Invocation& call) {
    return reading_action(call, "VALUE", [&](const Reading& reading) {
        Action action{"ShowNumber", {*reading.value}, call.options()};
        if (!reading.unit.empty() && reading.unit.size() <= max_unit_bytes) {
            action.options->emplace("unit", reading.unit);
        }
        return action;
    });
}

Action clock_action(const Invocation& call) {
    return {"ShowClock", {call.operands.size() > 1 ? call.operands[1] : ""}, call.options()};
}

Action bar_action(const Invocation& call) {
    return reading_action(call, "PERCENT", [&](const Reading& reading) {
        if (std::isnan(*reading.value) && call.is_from_source) {
            throw UsageError{"PERCENT: NaN is no level"};
        }
        return Action{"ShowBar", {*reading.value}, call.options()};
    });
}

Action indicator_action(const Invocation& call) {
    return {"ShowIndicator",
            {call.operands[1], parse_choice("STATE", call.operands[2], "on|off|blink")},
            call.options()};
}

Action raw_action(const Invocation& call) {
    return {"ShowFrame", {parse_hex("HEX", call.operands[1])}, call.options()};
}

}  // namespace aipled::client
