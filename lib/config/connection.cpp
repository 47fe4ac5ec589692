#include "config/connection.hpp"

#include <array>

#include "text/letter_case.hpp"

namespace aipled {
namespace {

// In the order of `PortKind`.
constexpr std::array<std::string_view, 4> port_names{"gpiod", "gpiomem", "serial", "spidev"};

}  // namespace

std::string_view name_of(PortKind port) {
    return port_names.at(static_cast<std::size_t>(port));
}

namespace config {
namespace {

// The kernel's limits.
constexpr unsigned last_offset = 65535;
constexpr std::size_t longest_line_name = 31;

LineId read_line(const Value& value) {
    if (value.as_number()) {
        return {.offset = value.integer(0, last_offset)};
    }
    const std::string name = value.type == Value::Type::text ? value.filled_text() : "";
    if (name.empty() || name.size() > longest_line_name) {
        throw value.must_be(fmt::format(
            "a line's number, such as 17, or its name of up to {} bytes", longest_line_name));
    }
    constexpr std::string_view prefix = "gpio";
    if (lower_case(name).starts_with(prefix) && name.size() > prefix.size() &&
        name.find_first_not_of("0123456789", prefix.size()) == std::string::npos) {
        Value number = value;
        number.content = name.substr(prefix.size());
        return {number.integer(0, last_offset), name};
    }
    return {.name = name};
}

std::string read_gpiochip(const Value& value) {
    if (value.type == Value::Type::number) {
        throw value.must_be("a label, a name such as \"gpiochip0\" or a path");
    }
    return value.filled_text();
}

/// A line of the chip's `gpiochip`, or a table that names a controller of its own.
LineId read_pin(const Value& pin, const std::string& gpiochip) {
    if (pin.type != Value::Type::table) {
        LineId id = read_line(pin);
        id.gpiochip = gpiochip;
        return id;
    }
    pin.allow_only(std::array<std::string_view, 2>{"gpiochip", "line"});
    const Value* own_gpiochip = pin.find("gpiochip");
    const Value* line = pin.find("line");
    if (own_gpiochip == nullptr || line == nullptr) {
        throw Mistake(pin.line,
                      "{0} needs both a gpiochip and a line, as in {0} = {{ gpiochip = "
                      "\"gpiochip1\", line = 17 }}",
                      pin.key);
    }
    LineId id = read_line(*line);
    id.gpiochip = read_gpiochip(*own_gpiochip);
    return id;
}

PortKind read_port(const ChipSpec& spec, const Settings& settings) {
    const bool takes_serial = spec.default_khz == 0;
    const Value* given = settings.find("port");
    if (given == nullptr) {
        const Value* device = settings.find("device");
        if (device != nullptr && !takes_serial) {
            throw Mistake(device->line,
                          "the {} cannot be driven by a UART; if this device is an SPI node, add "
                          "port = \"spidev\"",
                          spec.name);
        }
        return device != nullptr ? PortKind::serial : PortKind::gpiod;
    }
    const auto port = static_cast<PortKind>(given->choice(port_names));
    if ((port == PortKind::serial && !takes_serial) ||
        (port == PortKind::spidev && !spec.takes_spi)) {
        throw Mistake(given->line, "the {} cannot be driven through port \"{}\"; use \"gpiod\"",
                      spec.name, name_of(port));
    }
    return port;
}

void read_device(const ChipSpec& spec, const Settings& settings, TileConfig& tile) {
    const Value* device = settings.find("device");
    if (device == nullptr) {
        throw Mistake(settings.own().line, "port \"{}\" needs a device, such as device = \"{}\"",
                      name_of(tile.port),
                      tile.port == PortKind::serial ? "/dev/serial0" : "/dev/spidev0.0");
    }
    tile.device = device->filled_text();
    const std::string other =
        fmt::format("a {} device, which has its own pins", name_of(tile.port));
    settings.forbid("gpiochip", other);
    if (tile.port == PortKind::spidev) {
        settings.forbid(spec.pins[read_clock_pin].name, "port \"spidev\", which cannot read");
    }
    for (const PinSpec& pin : spec.pins) {
        settings.forbid(pin.name, other);
    }
}

void read_lines(const ChipSpec& spec, const Settings& settings, TileConfig& tile) {
    settings.forbid("device", fmt::format("port \"{}\"", name_of(tile.port)));
    const Value* given = settings.find("gpiochip");
    const std::string gpiochip = given != nullptr ? read_gpiochip(*given) : "";
    for (unsigned index = 0; index < pin_count; ++index) {
        const PinSpec& pin = spec.pins.at(index);
        if (const Value* line = settings.find(pin.name)) {
            tile.lines.at(index) = read_pin(*line, gpiochip);
        } else if (!pin.name.empty() && !pin.optional) {
            throw Mistake(
                settings.own().line,
                "the {0}'s pin \"{1}\" is missing; add its GPIO line, as in {1} = 17{2}", spec.name,
                pin.name,
                spec.default_khz == 0 ? ", or a UART, as in device = \"/dev/serial0\"" : "");
        }
    }
}

}  // namespace

TileConfig read_connection(const ChipSpec& spec, const Settings& settings) {
    TileConfig tile{.chip = spec.chip, .port = read_port(spec, settings)};
    if (tile.port == PortKind::serial || tile.port == PortKind::spidev) {
        read_device(spec, settings, tile);
    } else {
        read_lines(spec, settings, tile);
    }
    tile.speed_khz = settings.integer("speed-khz", 1, spec.most_khz, spec.default_khz);
    return tile;
}

}  // namespace config
}  // namespace aipled
