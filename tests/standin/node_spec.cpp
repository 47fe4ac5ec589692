#include "node_spec.hpp"

#include <algorithm>
#include <fstream>
#include <nlohmann/json.hpp>

namespace aipled::standin {
namespace {

ChipSpecOnNode read_chip(const nlohmann::json& json) {
    const std::string name = json.at("chip");
    const auto chips = all_chips();
    const auto spec = std::find_if(chips.begin(), chips.end(),
                                   [&](const ChipSpec& chip) { return chip.name == name; });
    if (spec == chips.end()) {
        throw std::invalid_argument("the stand-in has no chip " + name);
    }
    ChipSpecOnNode chip{.chip = spec->chip, .address = json.value("address", 0U)};
    for (unsigned pin = 0; pin < pin_count; ++pin) {
        if (const std::string key(spec->pins[pin].name); json.contains(key)) {
            chip.offsets[pin] = json.at(key).get<unsigned>();
        }
    }
    return chip;
}

}  // namespace

NodeSpec read_node_spec(const std::string& file) {
    const auto json = nlohmann::json::parse(std::ifstream(file));
    NodeSpec spec;
    spec.kind = json.value("kind", spec.kind);
    spec.quirks = json.value("quirks", spec.quirks);
    spec.label = json.value("label", spec.label);
    spec.lines = json.value("lines", spec.lines);
    spec.call_time = Nanos(json.value("call-ns", 0));
    spec.edge_percent = json.value("edge-percent", spec.edge_percent);
    spec.names = json.value("names", spec.names);
    spec.controller = json.value("controller", spec.controller);
    spec.address = json.value("address", spec.address);
    const auto chips = json.value("chips", nlohmann::json::object());
    for (const auto& chip : chips.items()) {
        spec.chips[chip.key()] = read_chip(chip.value());
    }
    return spec;
}

}  // namespace aipled::standin
