#include <fmt/format.h>

#include "client/doctor/checks.hpp"
#include "ports/board_advice.hpp"
#include "state/state_file.hpp"

namespace aipled::client {
namespace {

using Level = Finding::Level;

constexpr double slow_share_of_ceiling = 0.5;

void check_group(const DaemonReport& daemon, const System& system, Findings& findings) {
    const bool is_local_service = !daemon.address.user && daemon.address.host.empty();
    if (!daemon.allowed && !is_local_service) {
        return;
    }
    const Membership membership = is_local_service ? system.membership("aipled") : Membership::none;
    if (daemon.allowed.value_or(membership == Membership::active)) {
        findings.push_back({Level::ok, "group", "", "you may change displays and hear keys"});
    } else if (membership == Membership::after_login) {
        findings.push_back({Level::problem, "group", "",
                            "you joined the group \"aipled\" after this login began",
                            "log in again, or run \"newgrp aipled\""});
    } else if (membership == Membership::none) {
        findings.push_back({Level::problem, "group", "", "you are not in the group \"aipled\"",
                            "run \"sudo usermod -aG aipled $USER\", and log in again"});
    } else {
        findings.push_back({Level::problem, "group", "",
                            membership == Membership::active
                                ? "the bus refuses you, though you are in the group \"aipled\""
                                : "there is no group \"aipled\"",
                            "install the service with scripts/install, which sets up the group and "
                            "the bus policy"});
    }
}

void check_realtime(const DaemonReport& daemon, const System& system, Findings& findings) {
    // The service gets the right from its unit, so only a user's daemon would have our limits.
    if (!daemon.info && (!daemon.address.user || system.may_use_realtime())) {
        return;
    }
    if (daemon.info && daemon.info->realtime) {
        findings.push_back({Level::ok, "realtime", "", "the daemon has real-time priority"});
        return;
    }
    const bool needs_it =
        std::any_of(daemon.displays.begin(), daemon.displays.end(), [](const DisplayInfo& display) {
            return display.has("needs-realtime") && !display.simulated;
        });
    const bool has_the_limit =
        daemon.address.host.empty() &&
        (daemon.address.user ? system.may_use_realtime() : system.runs("aipledd.service"));
    findings.push_back(
        {needs_it ? Level::problem : Level::note, "realtime", "",
         fmt::format(
             "the daemon {} no real-time priority, which {}", daemon.info ? "has" : "would have",
             needs_it ? "an AiP1652 on a GPIO line needs" : "only an AiP1652 on a GPIO line needs"),
         has_the_limit ? advice::realtime_denied
                       : "run it as the systemd service, or add \"USER - rtprio 49\" to "
                         "/etc/security/limits.conf "
                         "and log in again"});
}

void check_state(const std::string& problem, Findings& findings) {
    if (problem.empty()) {
        findings.push_back({Level::ok, "state", "", "no fault in saving the state is reported"});
    } else if (problem == no_state_folder) {
        findings.push_back(
            {Level::note, "state", "", problem,
             "to keep brightness, power and --persist layers, start it with --state-dir DIR"});
    } else {
        findings.push_back(
            {Level::problem, "state", "", problem,
             "check that the daemon may write to the folder, and that its disk has room"});
    }
}

/// What is saved and cannot be shown.
void check_kept(const DaemonInfo& info, std::span<const LayerEntry> layers, Findings& findings) {
    for (const auto& [name, count] : info.kept_displays) {
        findings.push_back(
            {Level::note, "state", name,
             fmt::format("it is not in the config; its brightness, power and {} layer{} are kept",
                         count, count == 1 ? "" : "s"),
             fmt::format("put it back in the config, or run \"ledctl forget {}\"", name)});
    }
    for (const LayerEntry& layer : layers) {
        if (const std::string dormancy = layer.dormancy(); !dormancy.empty()) {
            findings.push_back({Level::note, "state", layer.display, dormancy,
                                "mend the config, or remove the layer with \"ledctl clear\""});
        }
    }
}

void check_health(const DisplayInfo& display, Findings& findings) {
    if (display.health != "ok") {
        findings.push_back(
            problem_from("health", display.name, display.health + ": " + display.health_detail,
                         "check the chip's supply, ground and wires against the config"));
    } else if (!display.power) {
        findings.push_back({Level::note, "health", display.name, "it is off",
                            fmt::format("\"ledctl on {}\" turns it on", display.name)});
    } else if (display.brightness == 0) {
        findings.push_back({Level::note, "health", display.name, "its brightness is 0",
                            fmt::format("\"ledctl brightness {} 50\" lights it", display.name)});
    } else {
        findings.push_back({Level::ok, "health", display.name, "no fault is reported"});
    }
}

std::string faster_ways(const DisplayInfo& display, Board board) {
    std::vector<std::string_view> ways;
    if (display.port == "gpiod" && board != Board::pi_5 && board != Board::other) {
        ways.emplace_back(board != Board::unknown ? "set port = \"gpiomem\""
                                                  : "set port = \"gpiomem\" on a Pi before the 5");
    }
    if (display.has("takes-spidev") && display.port != "spidev") {
        ways.emplace_back("wire it to the SPI pins and set port = \"spidev\" and a device");
    }
    if (display.has("slows-itself")) {
        ways.emplace_back(
            "remove the module's capacitors on the clock and data lines, if it has them");
    }
    return fmt::format("{}", fmt::join(ways, ", or "));
}

void check_speed(const DisplayInfo& display, Board board, Findings& findings) {
    if (display.simulated || display.speed_khz == 0 ||
        display.speed_khz >= slow_share_of_ceiling * display.max_speed_khz) {
        return;
    }
    if (const std::string ways = faster_ways(display, board); !ways.empty()) {
        findings.push_back({Level::note, "speed", display.name,
                            fmt::format("{} reaches {:.0f} of {:.0f} kHz", display.port,
                                        display.speed_khz, display.max_speed_khz),
                            "for more, " + ways});
    }
}

}  // namespace

Finding problem_from(std::string check, std::string display, std::string_view error,
                     std::string_view advice) {
    const std::size_t end = error.find("; ");
    return {Level::problem, std::move(check), std::move(display), std::string{error.substr(0, end)},
            std::string{end == std::string_view::npos ? advice : error.substr(end + 2)}};
}

void check_daemon(const DaemonReport& daemon, const System& system, Findings& findings) {
    if (daemon.info) {
        findings.push_back({Level::ok, "daemon", "",
                            fmt::format("aipledd {} is running{}", daemon.info->version,
                                        daemon.info->simulated ? " with simulated chips" : "")});
    } else {
        findings.push_back(
            problem_from("daemon", "", daemon.trouble, "see \"journalctl -u aipledd\""));
    }
    if (daemon.info && daemon.displays.empty()) {
        findings.push_back(
            {Level::problem, "daemon", "", "the daemon has no display",
             fmt::format("add one to {}, then run \"ledctl reload\"", daemon.info->config_file)});
    }
    check_group(daemon, system, findings);
    check_realtime(daemon, system, findings);
    if (daemon.info) {
        check_state(daemon.info->state_problem, findings);
        check_kept(*daemon.info, daemon.layers, findings);
        if (!daemon.info->font_problem.empty()) {
            findings.push_back(
                {Level::problem, "font", "", daemon.info->font_problem,
                 "the built-in font stands in; mend that, and run \"ledctl reload\""});
        }
    }
    const auto board = daemon.address.host.empty() ? system.board() : Board::unknown;
    for (const DisplayInfo& display : daemon.displays) {
        check_health(display, findings);
        check_speed(display, board, findings);
    }
}

}  // namespace aipled::client
