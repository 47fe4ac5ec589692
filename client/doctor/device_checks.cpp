#include <fmt/format.h>

#include <cctype>
#include <map>

#include "client/doctor/checks.hpp"
#include "ports/board_advice.hpp"
#include "ports/gpio_controller.hpp"
#include "text/printable.hpp"

namespace aipled::client {
namespace {

using Level = Finding::Level;

constexpr std::string_view use_pl011 =
    "add dtoverlay=disable-bt to config.txt and reboot, which puts the PL011 on the header as "
    "/dev/serial0; "
    "or replace device with sda = a free GPIO line, such as 25 (14 is the UART's)";
constexpr std::string_view use_pi_5_header =
    "the header's UART is /dev/ttyAMA0: add dtparam=uart0=on to config.txt, reboot, and set device "
    "= \"/dev/ttyAMA0\"";

/// The checks of one chip. They add a finding only where something is amiss.
struct TileCheck {
    const std::string& display;
    const TileConfig& tile;
    const System& system;
    Findings& findings;

    void add(Level level, std::string check, std::string message, std::string_view advice) const {
        findings.push_back(
            {level, std::move(check), display, std::move(message), std::string{advice}});
    }

    bool exists(const std::string& device, std::string_view advice) const {
        if (!system.exists(device)) {
            add(Level::problem, "device", device + " does not exist", advice);
            return false;
        }
        return true;
    }

    void serial() const {
        const Board board = system.board();
        if (!exists(tile.device, board == Board::pi_5
                                     ? use_pi_5_header
                                     : "plug the adapter in, or add enable_uart=1 and "
                                       "dtoverlay=disable-bt to a Pi's config.txt and reboot")) {
            return;
        }
        const std::string name = system.kernel_name(tile.device);
        const bool is_8250 =
            name.starts_with("ttyS") && std::isdigit(static_cast<unsigned char>(name[4])) != 0;
        if (board == Board::pi_with_registers && is_8250) {
            add(Level::problem, "serial",
                tile.device + " is the mini UART, which cannot send the parity bit", use_pl011);
        } else if (board == Board::pi_with_registers &&
                   name == system.kernel_name("/dev/serial1")) {
            add(Level::problem, "serial", tile.device + " is wired to Bluetooth, not to the header",
                use_pl011);
        } else if (board == Board::pi_5 && name == "ttyAMA10") {
            // Whoever writes that name most likely means that connector.
            add(tile.device.ends_with(name) ? Level::note : Level::problem, "serial",
                tile.device + " is the Pi 5's debug connector, not the header", use_pi_5_header);
        }
        if (system.is_console(name)) {
            add(Level::problem, "serial", "a serial console is on " + tile.device,
                fmt::format("remove its console= from cmdline.txt (raspi-config can), run \"sudo "
                            "systemctl disable serial-getty@{}\", and reboot",
                            name));
        }
    }

    void spidev() const {
        if (exists(tile.device, "add dtparam=spi=on to a Pi's config.txt, and reboot") &&
            system.is_boot_eeprom(tile.device)) {
            add(Level::problem, "device", tile.device + " is the Pi 5's boot EEPROM",
                advice::boot_eeprom);
        }
    }

    void held_line(const LineId& line, const LineReport& report, bool daemon_runs) const {
        const std::string& holder = report.holder;
        if (holder == gpio_consumer && !daemon_runs) {
            add(Level::problem, "line",
                line.label() + " is held by an aipledd that is not on this bus",
                "stop it, or run ledctl with or without --user to reach it");
        } else if (!holder.empty() && holder != gpio_consumer) {
            add(Level::problem, "line",
                fmt::format("{} is in use by {}", line.label(), in_quotes(holder)),
                "choose another line, or stop that program or remove that overlay");
        } else if (!report.bus.empty()) {
            add(Level::note, "line", line.label() + " belongs to " + report.bus, advice::bus_pin);
        }
    }

    void lines(const InspectGpio& inspect, bool daemon_runs) const {
        std::map<std::string, std::vector<LineId>> by_gpiochip;
        for (const auto& line : tile.lines) {
            if (line) {
                by_gpiochip[line->gpiochip].push_back(*line);
            }
        }
        try {
            for (const auto& [gpiochip, ids] : by_gpiochip) {
                const GpioReport report = inspect(gpiochip, ids);
                for (std::size_t i = 0; i < ids.size(); ++i) {
                    held_line(ids[i], report.lines.at(i), daemon_runs);
                }
            }
        } catch (const PortError& error) {
            if (system.may_open_gpio()) {
                findings.push_back(problem_from("line", display, error.what(),
                                                "check the pins and gpiochip in the config"));
            } else {
                add(Level::note, "line", "you may not look at its GPIO lines",
                    "run \"sudo ledctl doctor\" to check them");
            }
        }
    }
};

}  // namespace

void check_devices(const DisplayConfig& display, bool daemon_runs, const System& system,
                   const InspectGpio& inspect, Findings& findings) {
    Findings found;
    for (const TileConfig& tile : display.tiles) {
        const TileCheck check{display.name, tile, system, found};
        if (tile.port == PortKind::serial) {
            check.serial();
        } else if (tile.port == PortKind::spidev) {
            check.spidev();
        } else {
            check.lines(inspect, daemon_runs);
        }
        if (tile.port == PortKind::gpiomem && system.board() != Board::pi_with_registers) {
            check.add(Level::problem, "device", "port \"gpiomem\" works only on a Pi before the 5",
                      "set port = \"gpiod\"");
        }
    }
    if (found.empty()) {
        found.push_back(
            {Level::ok, "device", display.name, "its lines or devices are there for it"});
    }
    // Tiles that share a line or a device find the same things.
    for (const Finding& finding : found) {
        if (std::find(findings.begin(), findings.end(), finding) == findings.end()) {
            findings.push_back(finding);
        }
    }
}

}  // namespace aipled::client
