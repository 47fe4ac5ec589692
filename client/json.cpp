#include "client/json.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "client/values.hpp"

namespace aipled::client {
namespace {

using Json = nlohmann::ordered_json;

/// In ASCII, so that no text can act on a terminal.
std::string line(const Json& json) {
    return json.dump(-1, ' ', true, Json::error_handler_t::replace) + '\n';
}

template <typename Items, typename Convert>
Json array_of(const Items& items, Convert convert) {
    Json array = Json::array();
    for (const auto& item : items) {
        array.push_back(convert(item));
    }
    return array;
}

Json summary_of(const DisplayInfo& display) {
    Json json;
    json["name"] = display.name;
    json["chip"] = display.chip;
    json["kind"] = display.kind;
    json["width"] = display.width;
    json["height"] = display.height;
    json["health"] = display.health;
    json["brightness"] = display.brightness;
    json["power"] = display.power;
    json["has_keys"] = display.has_keys;
    json["indicators"] = display.indicators;
    return json;
}

Json status_of(const DisplayInfo& display) {
    Json json = summary_of(display);
    json["health_detail"] = display.health_detail;
    json["levels"] = display.levels;
    json["tiles"] = display.outputs.size();
    json["port"] = display.port;
    json["speed_khz"] = display.speed_khz;
    json["max_speed_khz"] = display.max_speed_khz;
    json["counters"] = Json::object();
    for (auto [name, count] : display.counters) {
        std::replace(name.begin(), name.end(), '-', '_');
        json["counters"][name] = count;
    }
    return json;
}

Json layer_of(const LayerEntry& layer) {
    Json json;
    json["display"] = layer.display;
    for (const char* name : {"name", "content", "owner"}) {
        json[name] = layer.fields[name].text;
    }
    for (const char* name : {"priority", "x", "y", "width", "height"}) {
        json[name] = layer.fields[name].integer;
    }
    for (const char* name : {"tie", "persist", "once", "paused", "visible"}) {
        json[name] = layer.fields[name].integer != 0;
    }
    json["ttl_ms"] = layer.fields.has("ttl") ? Json(layer.fields["ttl"].integer) : Json();
    json["time_left_ms"] =
        layer.fields.has("time-left") ? Json(layer.fields["time-left"].integer) : Json();
    json["dormant"] = layer.fields.has("dormant") ? Json(layer.fields["dormant"].text) : Json();
    return json;
}

Json snapshot_of(const Snapshot& shot) {
    Json json;
    json["display"] = shot.display.name;
    json["kind"] = shot.display.kind;
    json["width"] = shot.display.width;
    json["height"] = shot.display.height;
    json["frame"] = format_hex(shot.frame);
    json["lit_indicators"] = shot.lit_indicators;
    return json;
}

Json chip_of(const Value& chip) {
    Json json;
    json["ram"] = format_hex(chip["ram"].bytes);
    json["lit"] = chip["lit"].integer != 0;
    json["intensity"] = chip["intensity"].integer;
    json["blinking"] = chip["blinking"].integer != 0;
    json["clocks"] = chip["clocks"].integer;
    json["breaches"] = chip["breaches"].integer;
    json["last_breach"] = chip["last-breach"].text;
    json["longest_dark_usec"] = chip["longest-dark-usec"].integer;
    return json;
}

Json finding_of(const Finding& finding) {
    Json json;
    json["level"] = name_of(finding.level);
    json["check"] = finding.check;
    json["display"] = finding.display;
    json["message"] = finding.message;
    json["advice"] = finding.advice;
    return json;
}

}  // namespace

std::string list_json(std::span<const DisplayInfo> displays) {
    return line(array_of(displays, summary_of));
}

std::string status_json(const DisplayInfo& display) {
    return line(status_of(display));
}

std::string status_json(const DaemonInfo& daemon, std::span<const DisplayInfo> displays) {
    Json json;
    json["version"] = daemon.version;
    json["realtime"] = daemon.realtime;
    json["simulated"] = daemon.simulated;
    json["config_file"] = daemon.config_file;
    json["displays"] = array_of(displays, status_of);
    return line(json);
}

std::string layers_json(std::span<const LayerEntry> layers) {
    return line(array_of(layers, layer_of));
}

std::string brightness_json(const DisplayInfo& display) {
    Json json;
    json["display"] = display.name;
    json["brightness"] = display.brightness;
    return line(json);
}

std::string key_json(const KeyEvent& event) {
    Json json;
    json["display"] = event.display;
    json["key"] = event.key;
    json["name"] = event.name;
    json["event"] = event.event;
    json["monotonic_usec"] = event.monotonic_usec;
    return line(json);
}

std::string snapshot_json(const Snapshot& shot) {
    return line(snapshot_of(shot));
}

std::string snapshot_json(std::span<const Snapshot> shots) {
    return line(array_of(shots, snapshot_of));
}

std::string chips_json(const Value& chips) {
    return line(array_of(chips.items, chip_of));
}

std::string doctor_json(std::span<const Finding> findings) {
    Json json;
    json["ok"] = !has_problem(findings);
    json["findings"] = array_of(findings, finding_of);
    return line(json);
}

std::string identify_json(const DisplayInfo& display, const std::string& config) {
    Json json;
    json["display"] = display.name;
    json["config"] = config;
    return line(json);
}

}  // namespace aipled::client
