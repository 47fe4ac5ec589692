#include "config/sharing.hpp"

#include <algorithm>

#include "config/limits.hpp"
#include "text/printable.hpp"

namespace aipled::config {
namespace {

std::string_view key_of(const TileConfig& tile, Pin pin) {
    return spec_of(tile.chip).pins.at(pin).name;
}

bool has_select(const TileConfig& tile) {
    return !key_of(tile, select_pin).empty();
}

bool both_are(Chip chip, const TileConfig& one, const TileConfig& other) {
    return one.chip == chip && other.chip == chip;
}

/// What to do about two chips on one line; empty if they may share it.
std::string_view line_remedy(const TileConfig& one, Pin pin, const TileConfig& other,
                             Pin other_pin) {
    constexpr std::string_view move = "choose another line";
    if (pin != other_pin) {
        return move;
    }
    if (has_select(one) && has_select(other)) {
        if (pin == select_pin) {
            return "chips that share lines need a select line each";
        }
    } else if (both_are(Chip::aip1651, one, other)) {
        if (pin != clock_pin) {
            return "aip1651 chips may share clk, but need a dio each";
        }
    } else if (both_are(Chip::aip33092, one, other)) {
        if (one.lines != other.lines) {
            return "aip33092 chips share both scl and sda, or neither";
        }
        if (one.options.address == other.options.address) {
            return "aip33092 chips that share lines need an address each";
        }
    } else {
        return move;
    }
    return one.port == other.port ? "" : "chips that share a line need the same port";
}

/// "/dev/spidev0" for "/dev/spidev0.1", and empty for a node that is named in another way.
std::string spi_controller(const std::string& device) {
    std::filesystem::path node(device);
    return node.stem().string().starts_with("spidev")
               ? node.replace_extension().lexically_normal().string()
               : "";
}

bool is_same_path(const std::filesystem::path& one, const std::filesystem::path& other) {
    return one.lexically_normal() == other.lexically_normal();
}

}  // namespace

void Sharing::add(const TileConfig& tile, const Settings& settings, std::size_t tile_number) {
    std::string title = fmt::format("display \"{}\"", settings.display.key);
    if (settings.tile != nullptr) {
        title = fmt::format("tile {} of {}", tile_number, title);
    }
    if (users_.size() == max_chips) {
        throw Mistake(settings.own().line, "too many chips; the limit is {} in all", max_chips);
    }
    const std::size_t group = tile_number > 1 ? users_.back().group : users_.size();
    users_.push_back({tile, settings, title, group});
    const User& user = users_.back();

    if (!tile.device.empty()) {
        add_device(user);
    }
    for (const Pin pin : {clock_pin, data_pin, select_pin, read_clock_pin}) {
        if (const auto& line = tile.lines.at(pin)) {
            add_line(user, pin, *line);
        }
    }
    check_group_size(user);
}

void Sharing::add_device(const User& user) const {
    const TileConfig& tile = user.tile;
    const std::string controller = spi_controller(tile.device);
    for (const User& other : std::span(users_).first(users_.size() - 1)) {
        if (other.tile.device.empty()) {
            continue;
        }
        std::string_view remedy;
        if (is_same_path(tile.device, other.tile.device)) {
            if (!both_are(Chip::aip33092, tile, other.tile)) {
                remedy = "each chip needs a device of its own";
            } else if (tile.options.address == other.tile.options.address) {
                remedy = "aip33092 chips that share a device need an address each";
            }
        } else if ((tile.chip == Chip::aip33092 || other.tile.chip == Chip::aip33092) &&
                   !controller.empty() && controller == spi_controller(other.tile.device)) {
            remedy = "an aip33092 has no chip select, so it needs the SPI controller to itself";
        }
        if (!remedy.empty()) {
            const Value* own = user.settings.own().find("device");
            throw Mistake(own != nullptr ? own->line : user.settings.own().line,
                          "device {} clashes with {} of {} (line {}); {}", in_quotes(tile.device),
                          in_quotes(other.tile.device), other.title,
                          other.settings.find("device")->line, remedy);
        }
    }
}

void Sharing::add_line(const User& user, Pin pin, const LineId& id) {
    const std::string label = id.label();
    std::vector<Use>& uses = lines_[{id.gpiochip, label}];
    for (const Use& use : uses) {
        const User& other = users_[use.user];
        const std::string_view remedy = line_remedy(user.tile, pin, other.tile, use.pin);
        if (remedy.empty()) {
            merge_groups(user.group, other.group);
            continue;
        }
        std::array ends{std::pair(user.settings.find(key_of(user.tile, pin)), &user),
                        std::pair(other.settings.find(key_of(other.tile, use.pin)), &other)};
        // The mistake is the later of the two in the file.
        if (ends[0].first->line < ends[1].first->line) {
            std::swap(ends[0], ends[1]);
        }
        const bool both_inherit_it = ends[0].first == ends[1].first;
        throw Mistake(both_inherit_it ? user.settings.own().line : ends[0].first->line,
                      "{} is used twice: as {} here and as {} of {} (line {}); {}", label,
                      ends[0].first->key, ends[1].first->key, ends[1].second->title,
                      ends[1].first->line, remedy);
    }
    uses.push_back({users_.size() - 1, pin});
}

void Sharing::merge_groups(std::size_t one, std::size_t other) {
    if (one == other) {
        return;
    }
    for (User& user : users_) {
        if (user.group == one) {
            user.group = other;
        }
    }
}

void Sharing::check_group_size(const User& user) const {
    const std::size_t count = std::count_if(lines_.begin(), lines_.end(), [&](const auto& line) {
        return users_[line.second.front().user].group == user.group;
    });
    if (count > max_joined_lines) {
        throw Mistake(user.settings.own().line,
                      "this makes {} lines among chips that are joined by shared lines or as "
                      "tiles; the limit is {}, so give some of them lines of their own",
                      count, max_joined_lines);
    }
}

}  // namespace aipled::config
