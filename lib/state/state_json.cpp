#include "state/state_json.hpp"

#include <fmt/core.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "state/base64.hpp"
#include "text/printable.hpp"

namespace aipled {
namespace {

using nlohmann::json;
using std::chrono::milliseconds;
using Content = decltype(Request::content);

/// A parsed value takes up to a hundred times the bytes of its text, so size alone bounds nothing.
constexpr std::size_t max_values = 400'000;
constexpr unsigned max_brightness = 100;

void check_size(std::string_view text) {
    if (text.size() > max_state_bytes) {
        throw std::runtime_error(fmt::format("it is larger than {} MiB", max_state_bytes >> 20));
    }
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
    if (values > max_values) {
        throw std::runtime_error(fmt::format("it holds more than {} values and lines", max_values));
    }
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

/// JSON has no NaN or infinity, and among options a string would be taken for text.
json write_number(double number) {
    if (std::isfinite(number)) {
        return number;
    }
    return {{"number", std::isnan(number) ? "nan" : number < 0 ? "-inf" : "inf"}};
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

Frame read_frame(const json& holder) {
    return from_base64(holder.at("frame").get_ref<const std::string&>());
}

struct ContentWriter {
    json operator()(const TextRequest& r) const { return {{"content", "text"}, {"text", r.text}}; }
    json operator()(const NumberRequest& r) const {
        return {{"content", "number"}, {"value", write_number(r.value)}};
    }
    json operator()(const ClockRequest& r) const {
        return {{"content", "clock"}, {"format", r.format}};
    }
    json operator()(const TimerRequest& r) const {
        return {{"content", "timer"}, {"ms", r.duration.count()}};
    }
    json operator()(const BarRequest& r) const {
        return {{"content", "bar"}, {"percent", write_number(r.percent)}};
    }
    json operator()(const FrameRequest& r) const {
        return {{"content", "frame"}, {"frame", to_base64(r.frame)}};
    }
    json operator()(const AnimationRequest& r) const {
        json layer{{"content", "animation"}, {"frames", json::array()}};
        for (const auto& step : r.steps) {
            layer["frames"].push_back(
                {{"frame", to_base64(step.frame)}, {"ms", step.duration.count()}});
        }
        return layer;
    }
    json operator()(const IndicatorRequest& r) const {
        return {{"content", "indicator"}, {"name", r.name}, {"state", r.state}};
    }
};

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

json write_layer(const SavedLayer& saved) {
    json layer = std::visit(ContentWriter{}, saved.request.content);
    layer["shown-at-ms"] = saved.shown_at.count();
    json& options = layer["options"] = json::object();
    for (const auto& [name, value] : saved.request.options) {
        if (const auto* number = std::get_if<double>(&value)) {
            options[name] = write_number(*number);
        } else if (const auto* flag = std::get_if<bool>(&value)) {
            options[name] = *flag;
        } else {
            options[name] = std::get<std::string>(value);
        }
    }
    return layer;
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
    return {std::move(request), milliseconds{read_integer(layer.at("shown-at-ms"))}};
}

State read_state(const json& root) {
    const auto version = read_integer(root.at("version"));
    if (version > state_version) {
        throw std::runtime_error(fmt::format(
            "it is in format {}, from a newer aipled; this one reads {}", version, state_version));
    }
    require(version == state_version, "its format version is unknown");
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

std::string serialise_state(const State& state) {
    json root{{"version", state_version}, {"displays", json::object()}};
    for (const auto& [name, display] : state) {
        json& saved =
            root["displays"][name] = {{"power", display.power}, {"layers", json::array()}};
        if (display.brightness) {
            saved["brightness"] = checked_brightness(*display.brightness);
        }
        for (const auto& layer : display.layers) {
            saved["layers"].push_back(write_layer(layer));
        }
    }
    auto text = root.dump(-1, ' ', false, json::error_handler_t::replace) + '\n';
    check_size(text);
    return text;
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
