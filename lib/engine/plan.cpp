#include "engine/plan.hpp"

#include <algorithm>
#include <set>
#include <utility>

namespace aipled {
namespace {

bool share_a_line(const TileConfig& one, const TileConfig& other) {
    if (!one.device.empty()) {
        return one.device == other.device;
    }
    return std::any_of(one.lines.begin(), one.lines.end(), [&](const auto& line) {
        return line && std::count(other.lines.begin(), other.lines.end(), line) > 0;
    });
}

bool share_a_line(const DisplayConfig& one, const DisplayConfig& other) {
    return std::find_first_of(one.tiles.begin(), one.tiles.end(), other.tiles.begin(),
                              other.tiles.end(), [](const TileConfig& a, const TileConfig& b) {
                                  return share_a_line(a, b);
                              }) != one.tiles.end();
}

/// The place of the first item that `matches`; `item` is added if there is none.
template <typename Item, typename Matches>
std::size_t place_of(std::vector<Item>& items, const Item& item, Matches matches) {
    const std::size_t place = std::find_if(items.begin(), items.end(), matches) - items.begin();
    if (place == items.size()) {
        items.push_back(item);
    }
    return place;
}

TilePlan add_tile(GroupPlan& group, const TileConfig& config) {
    const PortPlan wanted{config.port, config.device};
    TilePlan tile{config, place_of(group.ports, wanted, [&](const PortPlan& port) {
                      return port.kind == wanted.kind && port.address == wanted.address;
                  })};
    PortPlan& port = group.ports[tile.port];
    const auto& pins = spec_of(config.chip).pins;

    if (config.port == PortKind::serial) {
        port.lines = {{.setup = pins[data_pin].setup}};
        tile.lines[data_pin] = serial_tx_line;
    } else if (config.port == PortKind::spidev) {
        // Mode 0 for every chip. Some controllers, a Pi 5's among them, take the clock to its
        // resting level only after the select has fallen. A rise there would be a bit; a fall is
        // not.
        port.lines = {{.setup = {.idle_high = false}}, {.setup = pins[data_pin].setup}, {}};
        tile.lines = {spi_clock_line, spi_data_line};
        if (!pins[select_pin].name.empty()) {
            tile.lines[select_pin] = spi_select_line;
        }
        // Chips on one node go at the pace of the slowest.
        const unsigned hertz = config.speed_khz * 1000;
        port.spi = {.clock_idles_high = false,
                    .hertz = port.spi.hertz == 0 ? hertz : std::min(port.spi.hertz, hertz)};
    }
    for (std::size_t pin = 0; pin < pin_count; ++pin) {
        if (const auto& id = config.lines[pin]) {
            tile.lines[pin] = place_of(port.lines, {*id, pins[pin].setup},
                                       [&](const LineRequest& line) { return line.id == *id; });
        }
    }
    return tile;
}

/// Has a clock and its data moved in one call where the chip allows it. A request of two lines
/// cannot turn one of them round, so no chip may be read on that data line.
void pair_lines(GroupPlan& group) {
    std::set<std::pair<std::size_t, Line>> read;
    std::vector<const TilePlan*> willing;
    for (const DisplayPlan& display : group.displays) {
        for (std::size_t index = 0; index < display.tiles.size(); ++index) {
            const TilePlan& tile = display.tiles[index];
            if (tile.lines[read_clock_pin] || display.keys.scans(index)) {
                read.emplace(tile.port, *tile.lines[data_pin]);
            } else if (tile.config.port == PortKind::gpiod &&
                       spec_of(tile.config.chip).data_goes_with_clock) {
                willing.push_back(&tile);
            }
        }
    }
    for (const TilePlan* tile : willing) {
        if (const Line data = *tile->lines[data_pin]; !read.contains({tile->port, data})) {
            group.ports[tile->port].lines[data].partner = tile->lines[clock_pin];
        }
    }
}

GroupPlan plan_group(std::vector<const DisplayConfig*> members) {
    std::sort(members.begin(), members.end(),
              [](const auto* one, const auto* other) { return one->name < other->name; });
    GroupPlan group;
    for (const DisplayConfig* member : members) {
        DisplayPlan display{member->name};
        for (const TileConfig& tile : member->tiles) {
            display.tiles.push_back(add_tile(group, tile));
        }
        if (member->keypad && member->keypad->scan) {
            display.keys = {member->keypad->tiles, member->keypad->times};
        }
        group.displays.push_back(std::move(display));
    }
    pair_lines(group);
    return group;
}

}  // namespace

bool KeyPlan::scans(std::size_t tile) const {
    return std::any_of(tiles.begin(), tiles.end(),
                       [&](const KeyTile& keys) { return keys.tile == tile; });
}

std::vector<GroupPlan> plan_groups(std::span<const DisplayConfig> displays) {
    std::vector<GroupPlan> groups;
    std::vector<bool> placed(displays.size());
    for (std::size_t first = 0; first < displays.size(); ++first) {
        if (placed[first]) {
            continue;
        }
        std::vector<const DisplayConfig*> members{&displays[first]};
        for (std::size_t member = 0; member < members.size(); ++member) {
            for (std::size_t other = first + 1; other < displays.size(); ++other) {
                if (!placed[other] && share_a_line(*members[member], displays[other])) {
                    placed[other] = true;
                    members.push_back(&displays[other]);
                }
            }
        }
        groups.push_back(plan_group(std::move(members)));
    }
    return groups;
}

}  // namespace aipled
