#include "config/chip_options.hpp"

#include <fmt/core.h>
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
// With REXT it is 1.12 V times 17 to 80, over the resistance. The datasheet rounds the top up, to
// 45 mA at 2 kΩ.
constexpr double least_rext_microvolts = 19'040'000;
constexpr double most_rext_microvolts = 90'000'000;
constexpr unsigned least_rext_ohms = 2000;
constexpr unsigned most_rext_ohms = 1'000'000;

using Steps = std::array<unsigned, 4>;
constexpr Steps frame_rates{400, 800, 1600, 3200};
constexpr Steps dead_times{4, 8, 16, 24};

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

/// The first of `steps` if the key is absent.
unsigned read_step(const Settings& settings, std::string_view key, const Steps& steps) {
    const Value* value = settings.find(key);
    if (value == nullptr) {
        return steps[0];
    }
    for (const unsigned step : steps) {
        if (value->as_number() == step) {
            return step;
        }
    }
    throw value->must_be(fmt::format("{}, {}, {} or {}", steps[0], steps[1], steps[2], steps[3]));
}

unsigned read_microamps(const Settings& settings, unsigned rext_ohms) {
    const Value* current = settings.find("current-ma");
    const unsigned usual = ChipOptions{}.current_microamps;
    if (rext_ohms == 0) {
        return current == nullptr
                   ? usual
                   : std::lround(1000 * current->number(least_milliamps, most_milliamps));
    }
    const double least = std::ceil(least_rext_microvolts / rext_ohms) / 1000;
    const double most = std::floor(most_rext_microvolts / rext_ohms) / 1000;
    const double milliamps =
        current == nullptr ? std::min(usual / 1000.0, most) : current->as_number().value_or(0);
    if (current != nullptr && (std::isnan(milliamps) || milliamps < least || milliamps > most)) {
        throw current->must_be(
            fmt::format("a number from {} to {} with rext-ohms = {}", least, most, rext_ohms));
    }
    return std::lround(1000 * milliamps);
}

ChipOptions read_aip33092(const Settings& settings, PortKind port) {
    ChipOptions options{.grids = settings.integer("rows", 1, 9, 9),
                        .address = settings.integer("address", 0, 3, 0),
                        .read_back = settings.boolean("read-back", false)};
    if (options.read_back && port == PortKind::spidev) {
        settings.forbid("read-back", "port \"spidev\", which cannot read");
    }
    options.frame_rate_hz = read_step(settings, "frame-rate-hz", frame_rates);
    options.dead_time = read_step(settings, "dead-time", dead_times);
    options.rext_ohms = settings.integer("rext-ohms", least_rext_ohms, most_rext_ohms, 0);
    options.current_microamps = read_microamps(settings, options.rext_ohms);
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

void mark_lent_clocks(std::span<DisplayConfig> displays) {
    // The config does not say whose OSC goes where, so a display with no master of its own may hang
    // on any other.
    const auto borrows = [](const DisplayConfig& display) {
        return std::all_of(display.tiles.begin(), display.tiles.end(), [](const TileConfig& tile) {
            return tile.options.role != Role::master;
        });
    };
    const auto borrowers = std::count_if(displays.begin(), displays.end(), borrows);
    for (DisplayConfig& display : displays) {
        const bool another_borrows = borrowers > (borrows(display) ? 1 : 0);
        for (TileConfig& tile : display.tiles) {
            tile.options.lends_clock =
                another_borrows && tile.chip == Chip::aip1632c && tile.options.role != Role::slave;
        }
    }
}

}  // namespace aipled::config
