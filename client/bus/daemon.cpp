#include "client/bus/daemon.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "text/letter_case.hpp"
#include "text/nearest.hpp"
#include "text/printable.hpp"

namespace aipled::client {
namespace {

unsigned as_unsigned(const Value& value) {
    return static_cast<unsigned>(value.integer);
}

DisplayInfo read_display(const std::string& path, const Value& interfaces) {
    const Value& properties = interfaces[display_interface];
    DisplayInfo display{
        .path = path,
        .name = properties["Name"].text,
        .chip = properties["Chip"].text,
        .traits = properties["Traits"].texts(),
        .kind = properties["Kind"].text,
        .width = as_unsigned(properties["Width"]),
        .height = as_unsigned(properties["Height"]),
        .levels = as_unsigned(properties["Levels"]),
        .indicators = properties["Indicators"].texts(),
        .colon_after = as_unsigned(properties["ColonAfter"]),
        .port = properties["Port"].text,
        .max_speed_khz = properties["MaxSpeedKhz"].real,
        .speed_khz = properties["SpeedKhz"].real,
        .health = properties["Health"].text,
        .health_detail = properties["HealthDetail"].text,
        .brightness = as_unsigned(properties["Brightness"]),
        .power = properties["Power"].integer != 0,
        .has_keys = interfaces.has(keypad_interface),
        .key_names = interfaces[keypad_interface]["Names"].texts(),
        .simulated = interfaces.has(simulator_interface),
    };
    for (const Value& tile : properties["Outputs"].items) {
        display.outputs.push_back({as_unsigned(tile.item(0)), as_unsigned(tile.item(1))});
    }
    for (const Value& mode : properties["Modes"].items) {
        display.modes.emplace_back(Outputs{as_unsigned(mode.item(0)), as_unsigned(mode.item(1))},
                                   mode.item(2).text);
    }
    for (const Value& counter : properties["Counters"].items) {
        display.counters.emplace_back(counter.item(0).text, counter.item(1).integer);
    }
    return display;
}

}  // namespace

const DisplayInfo& find_display(const std::vector<DisplayInfo>& all, const std::string& name) {
    std::vector<std::string_view> known;
    for (const DisplayInfo& display : all) {
        if (display.name == display_named(name)) {
            return display;
        }
        known.emplace_back(display.name);
    }
    throw Failure{fmt::format("unknown display {}; the displays are {}{}", in_quotes(name),
                              fmt::join(known, ", "), did_you_mean(name, known))};
}

DaemonInfo Daemon::info() {
    const Value reply = bus_.call(
        bus_.method(manager_path, properties_interface, "GetAll", std::string{manager_interface}));
    const Value& properties = reply.item(0);
    DaemonInfo info{.version = properties["Version"].text,
                    .realtime = properties["Realtime"].integer != 0,
                    .simulated = properties["Simulated"].integer != 0,
                    .config_file = properties["ConfigFile"].text,
                    .state_problem = properties["StateProblem"].text,
                    .font_problem = properties["FontProblem"].text};
    for (const Value& kept : properties["KeptDisplays"].items) {
        info.kept_displays.emplace_back(kept.item(0).text, as_unsigned(kept.item(1)));
    }
    return info;
}

std::vector<DisplayInfo> displays_in(const Value& reply) {
    std::map<std::string, const Value*> by_name;
    for (const Value& object : reply.item(0).items) {
        if (object.item(1).has(display_interface)) {
            by_name[object.item(1)[display_interface]["Name"].text] = &object;
        }
    }
    std::vector<DisplayInfo> all;
    all.reserve(by_name.size());
    for (const auto& [name, object] : by_name) {
        all.push_back(read_display(object->item(0).text, object->item(1)));
    }
    return all;
}

std::vector<DisplayInfo> Daemon::displays() {
    return displays_in(
        bus_.call(bus_.method(manager_path, objects_interface, "GetManagedObjects")));
}

std::vector<DisplayInfo> Daemon::displays(std::span<const std::string> names) {
    std::vector<DisplayInfo> all = displays();
    if (all.empty()) {
        throw Failure{no_display_advice()};
    }
    if (names.empty()) {
        return all;
    }
    std::vector<DisplayInfo> named;
    for (const std::string& name : names) {
        named.push_back(find_display(all, name));
    }
    return named;
}

std::string Daemon::no_display_advice() {
    return fmt::format("no display is configured; edit {} to add one, then run \"ledctl reload\"",
                       printable(info().config_file));
}

bool Daemon::still_serves(const DisplayInfo& display) {
    // A display whose pins have changed is back at once, with its layers.
    Message question = bus_.method(display.path, display_interface, "GetLayers");
    question.leave_daemon_stopped();
    try {
        bus_.call(question);
    } catch (const BusError& error) {
        if (error.cause != BusError::Cause::no_daemon) {
            throw;
        }
        return false;
    }
    return true;
}

void Daemon::sync(const DisplayInfo& display) {
    try {
        call(display, "Sync");
    } catch (const BusError& error) {
        if (error.cause != BusError::Cause::unavailable) {
            throw;
        }
        // A display that goes fails its waiting calls as an absent chip does, but keeps nothing.
        if (!still_serves(display)) {
            throw BusError{BusError::Cause::no_daemon, "the daemon has stopped"};
        }
        throw BusError{
            error.cause,
            fmt::format("{} (the change is kept, and shows when the chip is back)", error.what())};
    }
}

std::vector<LayerEntry> Daemon::layers(std::span<const DisplayInfo> displays) {
    std::vector<LayerEntry> layers;
    for (const DisplayInfo& display : displays) {
        const Value reply = call(display, "GetLayers");
        for (const Value& fields : reply.item(0).items) {
            layers.push_back({display.name, fields});
        }
    }
    return layers;
}

std::string LayerEntry::dormancy() const {
    if (!fields.has("dormant")) {
        return "";
    }
    return fmt::format("the saved layer {} lies dormant until it fits: {}",
                       in_quotes(fields["name"].text), fields["dormant"].text);
}

Snapshot Daemon::snapshot(const DisplayInfo& display) {
    Snapshot shot{.display = display};
    if (display.simulated) {
        const Value leds = bus_.call(bus_.method(display.path, simulator_interface, "GetLeds"));
        shot.frame = leds.item(0).bytes;
        shot.lit_indicators = leds.item(1).texts();
    } else {
        // Asked even of a dark display, so that a user without the right is always refused.
        shot.frame = call(display, "GetFrame").item(0).bytes;
        shot.lit_indicators = call(display, "GetLitIndicators").item(0).texts();
        if (!display.power || display.brightness == 0) {
            shot.frame.clear();
            shot.lit_indicators.clear();
        }
    }
    // A reload may also have changed the size since the properties were read.
    shot.frame.resize(std::size_t{display.width} * display.height);
    return shot;
}

}  // namespace aipled::client
