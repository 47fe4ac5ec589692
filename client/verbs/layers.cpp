#include <fmt/format.h>

#include "client/bus/daemon.hpp"
#include "client/json.hpp"
#include "client/output.hpp"
#include "client/values.hpp"
#include "client/verbs/action.hpp"
#include "client/verbs/run.hpp"
#include "text/printable.hpp"

namespace aipled::client {
namespace {

std::vector<std::string> row_of(const LayerEntry& layer) {
    const Value& fields = layer.fields;
    std::vector<std::string_view> state{fields.has("dormant")            ? "dormant"
                                        : fields["visible"].integer != 0 ? "visible"
                                                                         : "hidden"};
    for (const std::string_view flag : {"tie", "persist", "once", "paused"}) {
        if (fields[flag].integer != 0) {
            state.push_back(flag);
        }
    }
    const auto time = [&](const char* name) {
        return fields.has(name) ? format_duration(std::chrono::milliseconds{fields[name].integer})
                                : "-";
    };
    return {layer.display,
            fields["name"].text,
            fields["content"].text,
            std::to_string(fields["priority"].integer),
            fmt::format("{}x{}+{}+{}", fields["width"].integer, fields["height"].integer,
                        fields["x"].integer, fields["y"].integer),
            time("ttl"),
            fields["owner"].text.empty() ? "-" : fields["owner"].text,
            fmt::format("{}", fmt::join(state, ",")),
            time("time-left")};
}

}  // namespace

Action clear_action(const Invocation& call) {
    if (call.has("all") && call.has("layer")) {
        throw UsageError{"give --layer or --all, not both"};
    }
    return {"Clear", {}, call.options()};
}

int run_layers(const Invocation& call) {
    Daemon daemon{call.bus};
    const std::vector<LayerEntry> layers = daemon.layers(daemon.displays(call.operands));
    if (call.json) {
        print(layers_json(layers));
        return exit_success;
    }
    std::vector<std::vector<std::string>> rows{
        {"DISPLAY", "LAYER", "CONTENT", "PRIORITY", "REGION", "TTL", "OWNER", "STATE", "LEFT"}};
    for (const LayerEntry& layer : layers) {
        rows.push_back(row_of(layer));
    }
    print_table(std::move(rows));
    for (const LayerEntry& layer : layers) {
        if (const std::string dormancy = layer.dormancy(); !dormancy.empty()) {
            print(printable(layer.display + ": " + dormancy) + '\n');
        }
    }
    return exit_success;
}

}  // namespace aipled::client
