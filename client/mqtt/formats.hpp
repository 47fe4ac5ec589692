#pragma once

#include <string>

#include "client/bus/daemon.hpp"
#include "client/mqtt/settings.hpp"

// The payloads that the bridge publishes. A field keeps its name and its type for ever.

namespace aipled::client::mqtt {

std::string state_json(const DisplayInfo& display);
/// `skipped` counts the errors before this one that were not published.
std::string error_json(const std::string& topic, const std::string& cause, unsigned skipped);

// Home Assistant's.

std::string discovery_json(const Settings& settings, const DisplayInfo& display);
/// The message that removes those entities of `before` that `now` lacks; empty if there are none.
std::string removal_json(const std::string& before, const std::string& now);
std::string light_json(const DisplayInfo& display);
std::string text_json(const std::string& text);
/// Empty if it is nothing that `text_json` gives.
std::string text_in(const std::string& json);
std::string event_json(const std::string& type);

}  // namespace aipled::client::mqtt
