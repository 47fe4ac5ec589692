#include "state/state_json.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "state/base64.hpp"
#include "text/printable.hpp"

namespace aipled {
namespace {

using nlohmann::json;
using std::chrono::milliseconds;
using Content = decltype(Request::content);

void check_size(std::string_view text) {
    check_limits({.bytes = text.size()});
    std::size_t values = 0;
    bool quoted = false;
    for (std::size_t n = 0; n < text.size(); ++n) {
        const char c = text[n];
        n += quoted && c == '\\' ? 1 : 0;
        quoted = quoted != (c == '"');
        // The parser's own error message spells out each line end, in many copies.
        const bool control = static_cast<unsigned char>(c) < ' ';
        values += control || (!quoted && (c == ',' || c == '[' || c == '{')) ? 1 : 0;
    }
    check_limits({.values = values});
}

void require(bool holds, const char* otherwise) {
    if (!holds) {
        throw std::runtime_error(otherwise);
    }
}

unsigned checked_brightness(std::int64_t percent) {
    require(percent >= 0 && percent <= max_brightness, "a brightness is not from 0 to 100");
    return static_cast<unsigned>(percent);
}

double read_number(const json& value) {
    if (!value.is_object()) {
        return value.get<double>();
    }
    const auto word = value.at("number").get<std::string>();
    require(word == "nan" || word == "inf" || word == "-inf", "a number is not nan, inf or -inf");
    return std::strtod(word.c_str(), nullptr);
}

std::int64_t read_integer(const json& value) {
    require(value.is_number_integer(), "a time, version or brightness is not a whole number");
    return value.get<std::int64_t>();
}

std::optional<milliseconds> read_span(const json& layer, const char* key) {
    if (!layer.contains(key)) {
        return std::nullopt;
    }
    // Wider than any timer, and still far from an overflow.
    return std::clamp(milliseconds{read_integer(layer.at(key))}, milliseconds{0}, 5 * max_duration);
}

Frame read_frame(const json& holder) {
    return from_base64(holder.at("frame").get_ref<const std::string&>());
}

Content read_content(const json& layer) {
    const auto text = [&](const char* key) { return layer.at(key).get<std::string>(); };
    const auto kind = text("content");
    if (kind == "text") {
        return TextRequest{text("text")};
    }
    if (kind == "number") {
        return NumberRequest{read_number(layer.at("value"))};
    }
    if (kind == "clock") {
        return ClockRequest{text("format")};
    }
    if (kind == "timer") {
        return TimerRequest{milliseconds{read_integer(layer.at("ms"))}};
    }
    if (kind == "bar") {
        return BarRequest{read_number(layer.at("percent"))};
    }
    if (kind == "frame") {
        return FrameRequest{read_frame(layer)};
    }
    if (kind == "animation") {
        AnimationRequest animation;
        for (const auto& step : layer.at("frames").get_ref<const json::array_t&>()) {
            animation.steps.push_back(
                {read_frame(step), milliseconds{read_integer(step.at("ms"))}});
        }
        return animation;
    }
    if (kind == "indicator") {
        return IndicatorRequest{text("name"), text("state")};
    }
    throw std::runtime_error("a layer has the unknown content " + in_quotes(kind));
}

SavedLayer read_layer(const json& layer) {
    Request request{read_content(layer)};
    for (const auto& [name, value] : layer.at("options").get_ref<const json::object_t&>()) {
        if (value.is_boolean()) {
            request.options.emplace(name, value.get<bool>());
        } else if (value.is_string()) {
            request.options.emplace(name, value.get<std::string>());
        } else {
            request.options.emplace(name, read_number(value));
        }
    }
    SavedLayer saved{std::make_shared<const Request>(std::move(request)),
                     milliseconds{read_integer(layer.at("shown-at-ms"))}};
    saved.delay = read_span(layer, "delay-ms").value_or(saved.delay);
    saved.paused_at = read_span(layer, "paused-at-ms");
    return saved;
}

State read_state(const json& root) {
    const auto version = read_integer(root.at("version"));
    if (version > state_version) {
        throw std::runtime_error(
            fmt::format("it is in format {}, from a newer aipled; this one reads up to {}", version,
                        state_version));
    }
    require(version >= 1, "its format version is unknown");
    State state;
    for (const auto& [name, saved] : root.at("displays").get_ref<const json::object_t&>()) {
        DisplayState& display = state[name];
        if (saved.contains("brightness")) {
            display.brightness = checked_brightness(read_integer(saved.at("brightness")));
        }
        display.power = saved.at("power").get<bool>();
        for (const auto& layer : saved.at("layers").get_ref<const json::array_t&>()) {
            display.layers.push_back(read_layer(layer));
        }
    }
    return state;
}

}  // namespace

void check_limits(SavedSize size) {
    if (size.bytes > max_state_size.bytes) {
        throw std::runtime_error(
            fmt::format("it is larger than {} MiB", max_state_size.bytes >> 20));
    }
    if (size.values > max_state_size.values) {
        throw std::runtime_error(
            fmt::format("it holds more than {} values and lines", max_state_size.values));
    }
}

State parse_state(std::string_view text) {
    check_size(text);
    try {
        return read_state(json::parse(text));
    } catch (const json::parse_error& error) {
        // Its own message quotes the file, at any length.
        throw std::runtime_error(fmt::format("it is not JSON at byte {}", error.byte));
    } catch (const json::exception&) {
        throw std::runtime_error(
            "it is JSON, but a field is missing or holds the wrong kind of value");
    }
}

}  // namespace aipled
