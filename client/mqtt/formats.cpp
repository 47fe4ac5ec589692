#include "client/mqtt/formats.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "build_facts.hpp"
#include "client/input.hpp"
#include "client/mqtt/command.hpp"

namespace aipled::client::mqtt {
namespace {

using Json = nlohmann::json;

/// Home Assistant refuses a longer state.
constexpr std::size_t max_state_characters = 255;

std::string dumped(const Json& json) {
    return json.dump(-1, ' ', true, Json::error_handler_t::replace);
}

/// An entry of an object that came back from the broker, and so may be anything.
Json entry_of(const std::string& payload, const char* key) {
    const auto is_shallow = [](int depth, Json::parse_event_t /*event*/, const Json& /*item*/) {
        return depth < 3;
    };
    Json json =
        payload.size() > max_payload_bytes ? Json{} : Json::parse(payload, is_shallow, false);
    return json.is_object() ? json[key] : Json{};
}

}  // namespace

std::string state_json(const DisplayInfo& display) {
    return dumped({{"power", display.power},
                   {"brightness", display.brightness},
                   {"health", display.health},
                   {"health_detail", display.health_detail}});
}

std::string error_json(const std::string& topic, const std::string& cause, unsigned skipped) {
    return dumped({{"topic", topic}, {"cause", cause}, {"skipped", skipped}});
}

std::string discovery_json(const Settings& settings, const DisplayInfo& display) {
    // A display's name has no '_', so no two boards can come to the same id.
    const std::string id = fmt::format("aipled_{}_{}", settings.name, display.name);
    const std::string base = settings.topic(display.name);
    Json components;
    const auto add = [&](const std::string& key, const char* platform, const Json& name,
                         Json entity) {
        entity["platform"] = platform;
        entity["unique_id"] = id + '_' + key;
        entity["name"] = name;
        components[key] = std::move(entity);
    };
    add("light", "light", nullptr,
        {{"schema", "json"},
         {"supported_color_modes", Json::array({"brightness"})},
         {"brightness_scale", 100},
         {"flash", false},
         {"command_topic", base + "/ha/light/set"},
         {"state_topic", base + "/ha/light"}});
    add("text", "text", "Text",
        {{"command_topic", base + "/ha/text/set"},
         {"state_topic", base + "/ha/text"},
         {"value_template", "{{ value_json.text }}"}});
    add("notify", "notify", "Message", {{"command_topic", base + "/ha/notify/set"}});
    add("problem", "binary_sensor", "Problem",
        {{"device_class", "problem"},
         {"entity_category", "diagnostic"},
         {"state_topic", base + "/state"},
         {"value_template", "{{ 'OFF' if value_json.health == 'ok' else 'ON' }}"},
         {"json_attributes_topic", base + "/state"},
         {"json_attributes_template", "{{ {'detail': value_json.health_detail} | tojson }}"}});
    for (std::size_t key = 1; settings.publish_keys && key <= display.key_names.size(); ++key) {
        add(fmt::format("key{}", key), "event", display.key_names[key - 1],
            {{"device_class", "button"},
             {"state_topic", fmt::format("{}/ha/key/{}", base, key)},
             {"event_types", Json::array({"press_start", "press_end", "long_press_start",
                                          "long_press_end", "multi_press_end"})}});
    }
    return dumped({{"device",
                    {{"identifiers", Json::array({id})},
                     {"name", settings.name + ' ' + display.name},
                     {"model", display.chip}}},
                   {"origin", {{"name", "aipled"}, {"sw_version", AIPLED_VERSION}}},
                   {"availability_topic", settings.topic("status")},
                   {"components", components}});
}

std::string removal_json(const std::string& before, const std::string& now) {
    Json message = Json::parse(now);
    Json& components = message["components"];
    const std::size_t count = components.size();
    const Json old = entry_of(before, "components");
    for (const auto& item : old.items()) {
        // Only keys come and go.
        if (item.key().starts_with("key") && !components.contains(item.key())) {
            components[item.key()]["platform"] = "event";
        }
    }
    return components.size() == count ? "" : dumped(message);
}

std::string light_json(const DisplayInfo& display) {
    // Home Assistant ignores a brightness of 0.
    return dumped({{"state", display.power && display.brightness > 0 ? "ON" : "OFF"},
                   {"brightness", display.brightness},
                   {"color_mode", "brightness"}});
}

std::string text_json(const std::string& text) {
    std::string state = valid_text(text);
    std::size_t characters = 0;
    for (std::size_t at = 0; at < state.size(); ++at) {
        if ((state[at] & 0xc0) != 0x80 && ++characters > max_state_characters) {
            state.resize(at);
        }
    }
    return dumped({{"text", state}});
}

std::string text_in(const std::string& json) {
    const Json text = entry_of(json, "text");
    return text.is_string() ? text.get<std::string>() : "";
}

std::string event_json(const std::string& type) {
    Json event{{"event_type", type}};
    if (type == "multi_press_end") {
        event["multi_press_count"] = 2;
    }
    return dumped(event);
}

}  // namespace aipled::client::mqtt
