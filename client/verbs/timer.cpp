#include <algorithm>

#include "client/values.hpp"
#include "client/verbs/run.hpp"
#include "client/verbs/sender.hpp"

namespace aipled::client {
namespace {

using namespace std::chrono_literals;

bool holds_layer(Sender& layer) {
    const std::string us = layer.daemon().bus().unique_name();
    const Value reply = layer.daemon().call(layer.display(), "GetLayers");
    const auto& layers = reply.item(0).items;
    return std::any_of(layers.begin(), layers.end(),
                       [&](const Value& fields) { return fields["owner"].text == us; });
}

/// False if the layer goes first. No signal tells of that, so it looks each second.
bool wait_for_end(Sender& layer) {
    Connection& bus = layer.daemon().bus();
    bool held = true;
    while (true) {
        // The end's signal may have come just before the answer that the layer is gone.
        if (const auto signal = bus.wait(held ? 1s : 0s)) {
            if (signal->arguments.item(1).text == bus.unique_name()) {
                return true;
            }
        } else if (held) {
            held = holds_layer(layer);
        } else {
            return false;
        }
    }
}

}  // namespace

Action timer_action(const Invocation& call) {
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

int run_timer(const Invocation& call) {
    if (!call.has("wait")) {
        return run_action(call);
    }
    const Action action = timer_action(call);
    const auto duration = std::get<std::chrono::milliseconds>(action.pieces.front());
    Sender layer{call};
    layer.daemon().bus().subscribe(display_interface, "TimerEnded");
    layer.through_outages([&] { layer.send(action); });
    if (wait_for_end(layer)) {
        return exit_success;
    }
    if (layer.has_expired() && call.flag<std::chrono::milliseconds>("ttl") < duration) {
        throw Failure{"the timer's --ttl ran out before it ended; make that at least its DURATION"};
    }
    throw Failure{
        "the timer was replaced or removed before it ended; give it a --layer of its own"};
}

}  // namespace aipled::client
