#pragma once

#include <span>
#include <string>
#include <vector>

#include "client/bus/daemon.hpp"
#include "client/bus/keys.hpp"
#include "client/doctor/finding.hpp"

namespace aipled::client {

// All that --json prints, each as one line. A field keeps its name and its type for ever.

std::string list_json(std::span<const DisplayInfo> displays);
std::string status_json(const DisplayInfo& display);
std::string status_json(const DaemonInfo& daemon, std::span<const DisplayInfo> displays);
std::string layers_json(std::span<const LayerEntry> layers);
std::string brightness_json(const DisplayInfo& display);
std::string key_json(const KeyEvent& event);
std::string snapshot_json(const Snapshot& shot);
std::string snapshot_json(std::span<const Snapshot> shots);
/// `chips` is the reply of Simulator.GetChips.
std::string chips_json(const Value& chips);
std::string doctor_json(std::span<const Finding> findings);
std::string identify_json(const DisplayInfo& display, const std::string& config);

}  // namespace aipled::client
