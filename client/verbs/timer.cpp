#include <algorithm>

#include "client/values.hpp"
#include "client/verbs/layer_writer.hpp"
#include "client/verbs/run.hpp"

namespace aipled::client {
namespace {

using namespace std::chrono_literals;

bool holds_layer(LayerWriter& layer) {
    const std::string us = layer.daemon().bus().unique_name();
    const Value reply = layer.daemon().call(layer.display(), "GetLayers");
    const auto& layers = reply.item(0).items;
    return std::any_of(layers.begin(), layers.end(),
                       [&](const Value& fields) { return fields["owner"].text == us; });
}

/// No signal tells of a layer that is replaced, so it looks each second.
void wait_for_end(LayerWriter& layer, const std::string& name) {
    bool held = true;
    while (true) {
        // The end's signal may have come just before the answer that the layer is gone.
        if (const auto signal = layer.daemon().bus().wait(held ? 1s : 0s)) {
            if (signal->path == layer.display().path && signal->arguments.item(0).text == name) {
                return;
            }
        } else if (held) {
            held = holds_layer(layer);
        } else {
            throw Failure{
                "the timer was replaced or removed before it ended; give it a --layer of its own"};
        }
    }
}

}  // namespace

int run_timer(const Invocation& call) {
    const bool has_duration = call.operands.size() > 1;
    if (!has_duration && !call.has("up")) {
        throw UsageError{"a timer needs a DURATION such as 5m, or --up"};
    }
    const auto duration = has_duration ? parse_duration("DURATION", call.operands[1]) : 0ms;
    if (call.has("wait") && call.has("up") && duration == 0ms) {
        throw UsageError{"--wait needs a DURATION: without one, --up never ends"};
    }
    LayerWriter layer{call};
    if (!call.has("wait")) {
        layer.show("ShowTimer", duration);
        return layer.finish();
    }
    layer.daemon().bus().subscribe(display_interface, "TimerEnded");
    layer.show_in_stream([&] { layer.show("ShowTimer", duration); });
    wait_for_end(layer, call.flag<std::string>("layer").value_or("main"));
    return exit_success;
}

}  // namespace aipled::client
