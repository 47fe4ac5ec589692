#pragma once

#include <functional>
#include <optional>

#include "client/bus/daemon.hpp"
#include "client/doctor/finding.hpp"
#include "client/doctor/system.hpp"
#include "config/config.hpp"
#include "ports/devices.hpp"

namespace aipled::client {

/// What the daemon had to say.
struct DaemonReport {
    BusAddress address;
    /// Nothing if it did not answer, and then `trouble` says why.
    std::optional<DaemonInfo> info;
    std::string trouble;
    std::vector<DisplayInfo> displays;
    std::vector<LayerEntry> layers;
    /// Whether it let this user call a display; unknown if there was none to try.
    std::optional<bool> allowed;
};

using InspectGpio = std::function<GpioReport(const std::string&, std::span<const LineId>)>;

/// The daemon, its state, this user's rights, and each display's health and speed.
void check_daemon(const DaemonReport& daemon, const System& system, Findings& findings);

/// Gives what the file says, or no display if it has a mistake.
Config check_config(const std::string& file, Findings& findings);

/// Edits of the daemon's config that it has not read, as far as its properties show them.
void check_reloaded(const Config& config, std::span<const DisplayInfo> displays,
                    Findings& findings);

/// The lines and devices that a display needs on this machine.
void check_devices(const DisplayConfig& display, bool daemon_runs, const System& system,
                   const InspectGpio& inspect, Findings& findings);

/// Finds nothing where aipled-mqtt is not in use.
void check_mqtt(const BusAddress& address, const System& system, Findings& findings);

/// The file that is `named`, or else the rules service's file and which of its rules are failing.
void check_rules(const std::optional<std::string>& named, const BusAddress& bus,
                 Findings& findings);

/// From an error's message, which is "CAUSE; ADVICE". `advice` serves where it has none.
Finding problem_from(std::string check, std::string display, std::string_view error,
                     std::string_view advice);

}  // namespace aipled::client
