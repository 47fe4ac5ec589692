#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <string_view>

#include "client/verbs/action.hpp"

// All that reads what the network sends. Each reader throws UsageError or Failure.

namespace aipled::client::mqtt {

inline constexpr std::size_t max_payload_bytes = 256 * 1024;
inline constexpr std::uint64_t max_picture_pixels = 1024 * 1024;

/// aipled/NAME/DISPLAY/REST
struct Topic {
    /// A board's or a group's.
    std::string name;
    /// As the daemon spells it.
    std::string display;
    std::string rest;

    /// Whether boards publish here, so that it is no command.
    bool is_output() const;
    bool is_for_home_assistant() const { return rest.starts_with("ha/"); }
};

Topic read_topic(std::string_view topic);

/// `rest` is VERB or VERB/json. Whatever layer the action is about is one of the network's own.
Action read_command(std::string_view rest, std::string_view payload);

/// Whether the network may touch a layer of this name.
bool is_network_layer(const std::string& layer);

/// Shows `text` in the network's layer of that name, or clears the layer if it is empty.
Action text_or_clear(const std::string& layer, std::string_view text);

/// A command to a light with Home Assistant's JSON schema.
struct LightCommand {
    bool is_on = false;
    std::optional<std::uint32_t> brightness;
    std::chrono::milliseconds transition{};
};

LightCommand read_light(std::string_view payload);

}  // namespace aipled::client::mqtt
