#include <fmt/core.h>

#include "client/values.hpp"
#include "client/verbs/action.hpp"

namespace aipled::client {
namespace {

using namespace std::chrono_literals;

Action control_action(const Invocation& call, const std::string& control) {
    if (call.operands.size() > 1) {
        throw UsageError{
            fmt::format("--{} works on a timer that is there, so give no DURATION", control)};
    }
    for (const auto& [name, value] : call.flags) {
        if (name != control && name != "layer") {
            throw UsageError{
                fmt::format("--{} goes only with --layer, not with --{}", control, name)};
        }
    }
    const auto more = control == "add" ? *call.flag<std::chrono::milliseconds>("add") : 0ms;
    return {"ControlTimer", {control, more}, call.options()};
}

}  // namespace

Action timer_action(const Invocation& call) {
    for (const char* control : {"pause", "resume", "toggle", "add"}) {
        if (call.has(control)) {
            return control_action(call, control);
        }
    }
    const bool has_duration = call.operands.size() > 1;
    if (!has_duration && !call.has("up")) {
        throw UsageError{"a timer needs a DURATION such as 5m, or --up"};
    }
    const auto duration = has_duration ? parse_duration("DURATION", call.operands[1]) : 0ms;
    if (call.has("wait") && call.has("up") && duration == 0ms) {
        throw UsageError{"--wait needs a DURATION: without one, --up never ends"};
    }
    return {"ShowTimer", {duration}, call.options()};
}

}  // namespace aipled::client
