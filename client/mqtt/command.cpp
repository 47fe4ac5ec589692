#include "client/mqtt/command.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <nlohmann/json.hpp>
#include <vector>

#include "client/command_line.hpp"
#include "client/live/outbox.hpp"
#include "client/values.hpp"
#include "state/base64.hpp"
#include "text/letter_case.hpp"
#include "text/nearest.hpp"
#include "text/printable.hpp"

namespace aipled::client::mqtt {
namespace {

using Json = nlohmann::json;

// A list, so that a new verb of ledctl's is not open to the network by itself.
constexpr std::array<std::string_view, 12> verbs{"text",  "notify", "number",     "bar",
                                                 "clock", "timer",  "indicator",  "raw",
                                                 "image", "clear",  "brightness", "power"};
constexpr std::array<std::string_view, 3> local_flags{"wait", "tie", "persist"};
constexpr std::size_t max_topic_bytes = 256;

void check_size(std::string_view payload, std::size_t limit = max_payload_bytes) {
    if (payload.size() > limit) {
        throw UsageError{fmt::format("{} bytes are too many; the limit is {} KiB", payload.size(),
                                     limit / 1024)};
    }
}

Json read_object(std::string_view payload, std::string_view example) {
    check_size(payload);
    const auto refusal = [&](std::string_view cause) {
        return UsageError{
            fmt::format("the payload must be a JSON object such as {}{}", example, cause)};
    };
    const auto stay_flat = [&](int depth, Json::parse_event_t event, const Json& /*item*/) {
        if (event == Json::parse_event_t::array_start ||
            (event == Json::parse_event_t::object_start && depth > 0)) {
            throw refusal(", with no list or object in it");
        }
        return true;
    };
    try {
        Json object = Json::parse(payload, stay_flat);
        if (!object.is_object()) {
            throw refusal("");
        }
        return object;
    } catch (const Json::parse_error& error) {
        throw refusal(fmt::format(", but it goes wrong at byte {}", error.byte));
    } catch (const Json::out_of_range&) {
        throw refusal(", but it has a number that is too large");
    }
}

/// As it would be typed. Templates often make 5.0 of a 5.
std::string word_of(const Json& value) {
    return value.is_string()         ? value.get<std::string>()
           : value.is_number_float() ? fmt::format("{}", value.get<double>())
                                     : value.dump();
}

const Verb& verb_named(std::string_view name) {
    const auto all = all_verbs();
    return *std::find_if(all.begin(), all.end(),
                         [&](const Verb& verb) { return verb.name == name; });
}

void read_flag(const std::string& name, const Json& value, Invocation& call) {
    std::vector<std::string_view> known{"value"};
    for (const Flag& flag : call.verb->flags) {
        if (std::find(local_flags.begin(), local_flags.end(), flag.name) != local_flags.end()) {
            continue;
        }
        if (flag.name != name) {
            known.push_back(flag.name);
            continue;
        }
        if (value.is_null()) {
            return;
        }
        if (flag.type != Type::toggle) {
            call.flags[name] = parse_flag(flag, word_of(value));
        } else if (parse_choice(name, word_of(value), "true|false") == "true") {
            call.flags[name] = true;
        }
        return;
    }
    throw UsageError{fmt::format("unknown key {} (here there can be {}){}", in_quotes(name),
                                 fmt::join(known, ", "), did_you_mean(name, known))};
}

void add_operand(const std::string& value, bool is_json, Invocation& call) {
    const std::string_view verb = call.verb->name;
    if (verb == "image") {
        try {
            call.input = is_json ? from_base64(value)
                                 : std::vector<std::uint8_t>(value.begin(), value.end());
        } catch (const std::runtime_error&) {
            throw UsageError{"value must be the picture's bytes in base64"};
        }
        call.max_pixels = max_picture_pixels;
        call.operands.emplace_back();
        return;
    }
    if (verb != "raw") {
        check_size(value, max_text_bytes);
    }
    const std::string_view words = trimmed(value);
    if (verb == "clear") {
        call.flags["layer"] = std::string{words};
    } else if (verb == "indicator") {
        const std::size_t space = words.find_last_of(" \t");
        if (space == words.npos) {
            throw UsageError{"an indicator takes its name and a state, such as \"alarm blink\""};
        }
        call.operands.emplace_back(trimmed(words.substr(0, space)));
        call.operands.emplace_back(words.substr(space + 1));
    } else {
        call.operands.push_back(value);
    }
}

std::string network_layer(const std::string& layer) {
    return layer.empty() || layer == "main" || layer == "mqtt" ? "mqtt" : "mqtt-" + layer;
}

Action act_in_own_layer(Invocation call) {
    const std::string_view verb = call.verb->name;
    const bool names_its_layer = !call.has("layer") && (verb == "notify" || verb == "indicator");
    const auto& flags = call.verb->flags;
    const bool takes_layer = std::any_of(flags.begin(), flags.end(),
                                         [](const Flag& flag) { return flag.name == "layer"; });
    if (call.has("layer") || (takes_layer && !names_its_layer && !call.has("all"))) {
        const std::string layer = call.flag<std::string>("layer").value_or("");
        check_size(layer, 1024);
        call.flags["layer"] = network_layer(layer);
    }
    Action action = call.verb->work.act(call);
    if (names_its_layer) {
        const std::string layer = network_layer(layer_of(action));
        action.options.value()["layer"] = layer;
    }
    return action;
}

}  // namespace

bool Topic::is_output() const {
    return rest.empty() ? display == "status" || display == "error" || display == "session"
                        : rest == "state" || rest == "key" ||
                              (is_for_home_assistant() && !rest.ends_with("/set"));
}

Topic read_topic(std::string_view topic) {
    if (topic.size() > max_topic_bytes) {
        throw UsageError{fmt::format("a topic has at most {} bytes", max_topic_bytes)};
    }
    const auto take_level = [&] {
        const std::string_view level = topic.substr(0, topic.find('/'));
        topic.remove_prefix(std::min(topic.size(), level.size() + 1));
        return level;
    };
    take_level();
    Topic parts;
    parts.name = take_level();
    parts.display = display_named(take_level());
    parts.rest = topic;
    if (parts.rest.empty() && !parts.is_output()) {
        throw UsageError{"a command's topic is aipled/NAME/DISPLAY/VERB"};
    }
    return parts;
}

Action read_command(std::string_view rest, std::string_view payload) {
    const bool is_json = rest.ends_with("/json");
    const std::string_view name = is_json ? rest.substr(0, rest.rfind('/')) : rest;
    if (std::find(verbs.begin(), verbs.end(), name) == verbs.end()) {
        throw UsageError{fmt::format("unknown verb {} (it can be {}){}", in_quotes(name),
                                     fmt::join(verbs, ", "), did_you_mean(name, verbs))};
    }
    check_size(payload);
    const bool is_power = name == "power";
    Invocation call{.verb = &verb_named(is_power ? "on" : name), .operands = {""}};
    std::optional<std::string> value;
    if (is_json) {
        const Json object = read_object(payload, R"({"value": "HOT", "ttl": "5s"})");
        for (const auto& item : object.items()) {
            if (item.key() != "value") {
                read_flag(item.key(), item.value(), call);
            } else if (is_power && item.value().is_boolean()) {
                value = item.value().get<bool>() ? "on" : "off";
            } else if (!item.value().is_null()) {
                value = word_of(item.value());
            }
        }
    } else {
        value = payload;
    }
    if (is_power) {
        call.verb = &verb_named(parse_choice("power", value.value_or(""), "on|off|toggle"));
    } else if (value) {
        add_operand(*value, is_json, call);
    } else if (call.verb->operands.size() > 1 &&
               call.verb->operands[1].count == Operand::Count::one) {
        throw UsageError{fmt::format("{} needs a \"value\"", name)};
    }
    return act_in_own_layer(std::move(call));
}

bool is_network_layer(const std::string& layer) {
    return layer == "mqtt" || layer.starts_with("mqtt-");
}

Action text_or_clear(const std::string& layer, std::string_view text) {
    check_size(text, max_text_bytes);
    return act_in_own_layer({.verb = &verb_named(text.empty() ? "clear" : "text"),
                             .operands = {"", std::string{text}},
                             .flags = {{"layer", layer}}});
}

LightCommand read_light(std::string_view payload) {
    Json object = read_object(payload, R"({"state": "ON", "brightness": 30})");
    const auto amount = [&](const char* key, double most) {
        const Json& value = object[key];
        if (!value.is_number() || value.get<double>() < 0 || value.get<double>() > most) {
            throw UsageError{fmt::format("{} must be a number from 0 to {}", key, most)};
        }
        return value.get<double>();
    };
    LightCommand command{.is_on =
                             parse_choice("state", word_of(object["state"]), "on|off") == "on"};
    if (object.contains("brightness")) {
        command.brightness = static_cast<std::uint32_t>(std::ceil(amount("brightness", 100)));
    }
    if (object.contains("transition")) {
        command.transition =
            std::chrono::milliseconds{std::llround(1000 * amount("transition", 24 * 3600))};
    }
    return command;
}

}  // namespace aipled::client::mqtt
