#include "config/chip_options.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace aipled::config {
namespace {

constexpr std::array<std::string_view, 2> modes{"32x8", "24x16"};
constexpr std::array<std::string_view, 2> com_drivers{"nmos", "pmos"};
// In the order of `Role`.
constexpr std::array<std::string_view, 3> roles{"master", "slave", "external-clock"};

// 0.375 mA times 17 to 80.
constexpr double least_milliamps = 6.375;
constexpr double most_milliamps = 30;

// Looks through a `leds` table or `indicators`, whose form is checked later.
bool has_led_on_grid6(const Value& value) {
    const Value* grid = value.type == Value::Type::list && !value.children.empty()
                            ? &value.children.front()
                            : value.find("grid");
    return (grid != nullptr && grid->as_number() == 6) ||
           std::any_of(value.children.begin(), value.children.end(), has_led_on_grid6);
}

bool uses_grid6(const Settings& settings) {
    const auto is_six = [](const Value& value) { return value.as_number() == 6; };
    const Value* digits = settings.find("digits");
    const Value* order = settings.find("digit-order");
    const Value* leds = settings.find("leds");
    const Value* indicators = settings.find("indicators");
    return (digits != nullptr && is_six(*digits)) ||
           (order != nullptr &&
            std::any_of(order->children.begin(), order->children.end(), is_six)) ||
           (leds != nullptr && has_led_on_grid6(*leds)) ||
           (indicators != nullptr && has_led_on_grid6(*indicators));
}

ChipOptions read_aip1632c(const Settings& settings, const Preset* preset) {
    ChipOptions options{.grids = preset != nullptr ? preset->grids : 8};
    if (const Value* mode = settings.find("mode")) {
        options.grids = mode->choice(modes) == 0 ? 8 : 16;
    }
    options.pmos = settings.choice("com", com_drivers) == 1;
    options.role = static_cast<Role>(settings.choice("role", roles));
    return options;
}

ChipOptions read_aip33092(const Settings& settings, PortKind port) {
    ChipOptions options{.grids = settings.integer("rows", 1, 9, 9),
                        .address = settings.integer("address", 0, 3, 0),
                        .read_back = settings.boolean("read-back", false)};
    if (options.read_back && port == PortKind::spidev) {
        settings.forbid("read-back", "port \"spidev\", which cannot read");
    }
    if (const Value* current = settings.find("current-ma")) {
        options.current_microamps =
            std::lround(1000 * current->number(least_milliamps, most_milliamps));
    }
    return options;
}

}  // namespace

ChipOptions read_chip_options(const TileConfig& tile, const Settings& settings,
                              const Preset* preset) {
    switch (tile.chip) {
        case Chip::aip1652:
            return {.grids = uses_grid6(settings) ? 6U : 5U};
        case Chip::aip1632c:
            return read_aip1632c(settings, preset);
        case Chip::aip33092:
            return read_aip33092(settings, tile.port);
        case Chip::aip1616:
        case Chip::aip1651:
            break;
    }
    return {.grids = 4};
}

}  // namespace aipled::config
