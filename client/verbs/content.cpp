#include "client/values.hpp"
#include "client/verbs/action.hpp"

namespace aipled::client {

Action text_action(const Invocation& call) {
    return {"ShowText", {call.operands[1]}, call.options()};
}

Action number_action(const Invocation& call) {
    return {"ShowNumber", {parse_number("VALUE", call.operands[1])}, call.options()};
}

Action clock_action(const Invocation& call) {
    return {"ShowClock", {call.operands.size() > 1 ? call.operands[1] : ""}, call.options()};
}

Action bar_action(const Invocation& call) {
    return {
        "ShowBar", {parse_number("PERCENT", without_percent(call.operands[1]))}, call.options()};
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
