#include "config/chip_options.hpp"

#include <algorithm>
#include <limits>

#include "chips/setting_reader.hpp"

namespace aipled::config {
namespace {

class RowReader final : public SettingReader {
public:
    RowReader(const Settings& settings, PortKind port) : settings_(settings), port_(port) {}

    unsigned integer(std::string_view key, unsigned least, unsigned most,
                     unsigned absent) const override {
        return settings_.integer(key, least, most, absent);
    }
    bool boolean(std::string_view key, bool absent) const override {
        return settings_.boolean(key, absent);
    }
    std::size_t choice(std::string_view key,
                       std::span<const std::string_view> words) const override {
        return settings_.choice(key, words);
    }
    std::optional<double> number(std::string_view key) const override {
        if (const Value* value = settings_.find(key)) {
            return value->as_number().value_or(std::numeric_limits<double>::quiet_NaN());
        }
        return std::nullopt;
    }
    [[noreturn]] void refuse(std::string_view key, std::string_view wanted) const override {
        throw settings_.find(key)->must_be(wanted);
    }
    void need_reads(std::string_view key) const override {
        if (port_ == PortKind::spidev) {
            settings_.forbid(key, "port \"spidev\", which cannot read");
        }
    }

private:
    const Settings& settings_;
    PortKind port_;
};

// Looks through a `leds` table or `indicators`, whose form is checked later.
bool has_led_on(unsigned grid, const Value& value) {
    const Value* own = value.type == Value::Type::list && !value.children.empty()
                           ? &value.children.front()
                           : value.find("grid");
    return (own != nullptr && own->as_number() == grid) ||
           std::any_of(value.children.begin(), value.children.end(),
                       [&](const Value& child) { return has_led_on(grid, child); });
}

bool uses(unsigned grid, const Settings& settings) {
    const auto is_it = [&](const Value& value) { return value.as_number() == grid; };
    const Value* digits = settings.find("digits");
    const Value* order = settings.find("digit-order");
    const Value* leds = settings.find("leds");
    const Value* indicators = settings.find("indicators");
    return (digits != nullptr && is_it(*digits)) ||
           (order != nullptr &&
            std::any_of(order->children.begin(), order->children.end(), is_it)) ||
           (leds != nullptr && has_led_on(grid, *leds)) ||
           (indicators != nullptr && has_led_on(grid, *indicators));
}

unsigned grids_for_board(const ChipSpec& spec, const Settings& settings) {
    unsigned grids = spec.modes.front().outputs.grids;
    for (const Mode& mode : spec.modes) {
        for (unsigned grid = grids + 1; grid <= mode.outputs.grids; ++grid) {
            grids = uses(grid, settings) ? mode.outputs.grids : grids;
        }
    }
    return grids;
}

}  // namespace

ChipOptions read_chip_options(const ChipSpec& spec, PortKind port, const Settings& settings) {
    ChipOptions options;
    if (spec.read_settings != nullptr) {
        options = spec.read_settings(RowReader(settings, port));
    }
    if (options.grids == 0) {
        options.grids = grids_for_board(spec, settings);
    }
    return options;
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
            tile.options.lends_clock = another_borrows && spec_of(tile.chip).can_lend_clock &&
                                       tile.options.role != Role::slave;
        }
    }
}

}  // namespace aipled::config
