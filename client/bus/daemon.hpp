#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "client/bus/connection.hpp"

namespace aipled::client {

struct DaemonInfo {
    std::string version;
    bool realtime = false;
    bool simulated = false;
    std::string config_file;
    std::string state_problem;
    std::string font_problem;
    /// Displays that the config no longer has, each with the number of its saved layers.
    std::vector<std::pair<std::string, unsigned>> kept_displays;
};

/// A display's properties when they were read.
struct DisplayInfo {
    std::string path;
    std::string name;
    std::string chip;
    std::vector<std::string> traits;
    /// Each with the line of config that selects it.
    std::vector<std::pair<Outputs, std::string>> modes;
    std::string kind;
    unsigned width = 0;
    unsigned height = 0;
    unsigned levels = 2;
    std::vector<std::string> indicators;
    unsigned colon_after = 0;
    std::vector<Outputs> outputs;
    std::string port;
    double max_speed_khz = 0;
    double speed_khz = 0;
    std::vector<std::pair<std::string, std::int64_t>> counters;
    std::string health;
    std::string health_detail;
    unsigned brightness = 0;
    bool power = false;
    bool has_keys = false;
    std::vector<std::string> key_names;
    bool simulated = false;

    bool has(std::string_view trait) const {
        return std::find(traits.begin(), traits.end(), trait) != traits.end();
    }
    bool is_matrix() const { return kind == "matrix"; }
};

/// From the reply to GetManagedObjects, sorted by name.
std::vector<DisplayInfo> displays_in(const Value& reply);
/// Throws a Failure that names those that there are.
const DisplayInfo& find_display(const std::vector<DisplayInfo>& all, const std::string& name);

/// What a display's LEDs show.
struct Snapshot {
    DisplayInfo display;
    Frame frame;
    std::vector<std::string> lit_indicators;
};

struct LayerEntry {
    std::string display;
    /// As GetLayers gives them.
    Value fields;

    /// Says that the layer lies dormant, and why; empty if it does not.
    std::string dormancy() const;
};

/// The daemon's objects.
class Daemon {
public:
    explicit Daemon(BusAddress address) : bus_(std::move(address)) {}

    Connection& bus() { return bus_; }

    DaemonInfo info();
    /// Sorted by name. Like `info`, it needs no rights.
    std::vector<DisplayInfo> displays();
    /// The named displays, or all if no name is given. Throws Failure for an unknown name, and if
    /// there is no display.
    std::vector<DisplayInfo> displays(std::span<const std::string> names);
    DisplayInfo display(const std::string& name) { return displays({&name, 1}).front(); }
    /// Says that there is no display, and what to do about it.
    std::string no_display_advice();

    /// Calls a method of io.aipled1.Display.
    template <typename... Types>
    Value call(const DisplayInfo& display, const char* member, const Types&... arguments) {
        return bus_.call(bus_.method(display.path, display_interface, member, arguments...));
    }

    /// False if the display has gone with the daemon. Throws if it has left the config.
    bool still_serves(const DisplayInfo& display);
    /// Returns once the changes are on the wire.
    void sync(const DisplayInfo& display);
    std::vector<LayerEntry> layers(std::span<const DisplayInfo> displays);
    Snapshot snapshot(const DisplayInfo& display);

private:
    Connection bus_;
};

}  // namespace aipled::client
