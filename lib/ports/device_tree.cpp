#include "ports/device_tree.hpp"

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <fstream>
#include <sstream>
#include <string_view>
#include <vector>

namespace aipled {
namespace {

namespace fs = std::filesystem;

std::vector<std::string> strings_in(const fs::path& property) {
    std::vector<std::string> strings;
    std::ifstream file(property);
    for (std::string text; std::getline(file, text, '\0');) {
        strings.push_back(text);
    }
    return strings;
}

/// Big-endian, of 32 bits each.
std::vector<std::uint32_t> cells_in(const fs::path& property) {
    std::ostringstream stream;
    stream << std::ifstream(property).rdbuf();
    const std::string bytes = stream.str();
    std::vector<std::uint32_t> cells(bytes.size() / 4);
    for (std::size_t i = 0; i < cells.size() * 4; ++i) {
        cells[i / 4] = cells[i / 4] << 8 | static_cast<unsigned char>(bytes[i]);
    }
    return cells;
}

bool is_compatible(const fs::path& node, std::initializer_list<std::string_view> wanted) {
    const auto names = strings_in(node / "compatible");
    return std::find_first_of(names.begin(), names.end(), wanted.begin(), wanted.end()) !=
           names.end();
}

std::vector<fs::path> children_of(const fs::path& node) {
    std::vector<fs::path> children;
    std::error_code error;
    for (fs::directory_iterator at(node, error), end; !error && at != end; at.increment(error)) {
        if (at->is_directory(error)) {
            children.push_back(at->path());
        }
    }
    return children;
}

/// A node and all below it, without those that are turned off.
std::vector<fs::path> enabled_nodes(const fs::path& top) {
    std::vector<fs::path> nodes{top};
    for (std::size_t next = 0; next < nodes.size(); ++next) {
        for (const fs::path& entry : children_of(nodes[next])) {
            const auto status = strings_in(entry / "status");
            if (status.empty() || status.front().starts_with("ok")) {
                nodes.push_back(entry);
            }
        }
    }
    return nodes;
}

/// A group lists its pins as numbers or as names, itself or in its children.
std::vector<unsigned> pins_of(const fs::path& group) {
    constexpr std::string_view prefix = "gpio";
    std::vector<unsigned> pins;
    for (const fs::path& node : enabled_nodes(group)) {
        for (const std::uint32_t pin : cells_in(node / "brcm,pins")) {
            pins.push_back(pin);
        }
        for (const std::string& name : strings_in(node / "pins")) {
            unsigned pin = 0;
            if (name.starts_with(prefix) &&
                std::from_chars(name.data() + prefix.size(), name.data() + name.size(), pin).ec ==
                    std::errc{}) {
                pins.push_back(pin);
            }
        }
    }
    return pins;
}

/// By phandle. A Pi 5 has other controllers, whose pins have the same names.
std::map<std::uint32_t, fs::path> header_groups(const std::vector<fs::path>& nodes) {
    std::map<std::uint32_t, fs::path> groups;
    for (const fs::path& node : nodes) {
        if (!is_compatible(node,
                           {"brcm,bcm2835-gpio", "brcm,bcm2711-gpio", "raspberrypi,rp1-gpio"})) {
            continue;
        }
        for (const fs::path& group : children_of(node)) {
            for (const std::uint32_t phandle : cells_in(group / "phandle")) {
                groups[phandle] = group;
            }
        }
    }
    return groups;
}

std::string bus_of(const fs::path& node) {
    const std::string name = node.filename();
    if (name.starts_with("serial@")) {
        return "a UART";
    }
    return name.starts_with("spi@") ? "SPI" : name.starts_with("i2c@") ? "I2C" : "";
}

}  // namespace

std::map<unsigned, std::string> bus_pins(const fs::path& tree) {
    const auto nodes = enabled_nodes(tree);
    const auto groups = header_groups(nodes);
    const auto serial0 = strings_in(tree / "aliases/serial0");
    std::map<unsigned, std::string> buses;
    for (const fs::path& node : nodes) {
        const std::string bus = bus_of(node);
        if (bus.empty()) {
            continue;
        }
        for (const std::uint32_t phandle : cells_in(node / "pinctrl-0")) {
            const auto group = groups.find(phandle);
            if (group == groups.end()) {
                continue;
            }
            std::vector<unsigned> pins = pins_of(group->second);
            // Up to the Pi 4 this group is empty, as the firmware sets the header's UART up.
            if (pins.empty() && !serial0.empty() &&
                node == tree / fs::path(serial0.front()).relative_path()) {
                pins = {14, 15};
            }
            for (const unsigned pin : pins) {
                buses[pin] = bus;
            }
        }
    }
    return buses;
}

bool is_boot_eeprom(const std::string& kernel_name, const fs::path& tree) {
    return kernel_name == "spidev10.0" && is_compatible(tree, {"brcm,bcm2712"});
}

}  // namespace aipled
