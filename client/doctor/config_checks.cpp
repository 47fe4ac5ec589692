#include "client/doctor/checks.hpp"

namespace aipled::client {
namespace {

using Level = Finding::Level;

template <typename Display>
const Display* named(std::span<const Display> displays, const std::string& name) {
    for (const Display& display : displays) {
        if (display.name == name) {
            return &display;
        }
    }
    return nullptr;
}

bool agrees(const DisplayConfig& written, const DisplayInfo& running) {
    const TileConfig& tile = written.tiles.front();
    const Surface& surface = written.layout.surface();
    return spec_of(tile.chip).name == running.chip && name_of(tile.port) == running.port &&
           surface.width == running.width && surface.height == running.height;
}

}  // namespace

Config check_config(const std::string& file, Findings& findings) {
    try {
        Config config = load_config(file);
        if (config.displays.empty()) {
            findings.push_back({Level::problem, "config", "", file + " has no display",
                                "add one, as \"man aipled.toml\" shows"});
        } else {
            findings.push_back({Level::ok, "config", "", file + " is valid"});
        }
        return config;
    } catch (const ConfigError& error) {
        findings.push_back(problem_from("config", "", error.what(),
                                        "correct the file, or name another with --config"));
        return {};
    }
}

void check_reloaded(const Config& config, std::span<const DisplayInfo> displays,
                    Findings& findings) {
    // check_config has said what is wrong with such a file.
    if (config.displays.empty()) {
        return;
    }
    const auto add = [&](const std::string& display, const char* message) {
        findings.push_back({Level::problem, "config", display, message, "run \"ledctl reload\""});
    };
    for (const DisplayConfig& written : config.displays) {
        const auto* running = named(displays, written.name);
        if (!running) {
            add(written.name, "it is in the config, but not yet in the daemon");
        } else if (!agrees(written, *running)) {
            add(written.name, "its chip, port or size has changed in the config");
        }
    }
    for (const DisplayInfo& running : displays) {
        if (!named(std::span{config.displays}, running.name)) {
            add(running.name, "it is in the daemon, but no longer in the config");
        }
    }
}

}  // namespace aipled::client
