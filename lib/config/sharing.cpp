#include "config/sharing.hpp"

#include <algorithm>

#include "config/limits.hpp"
#include "text/printable.hpp"

namespace aipled::config {
namespace {

std::string_view key_of(const TileConfig& tile, Pin pin) {
    return spec_of(tile.chip).pins.at(pin).name;
}

bool is_shared_by(SharedBy way, const TileConfig& tile) {
    return spec_of(tile.chip).shared_by == way;
}

bool have_addresses(const TileConfig& one, const TileConfig& other) {
    return is_shared_by(SharedBy::address, one) && one.chip == other.chip;
}

/// What to do about two chips on one line; empty if they may share it.
std::string line_remedy(const TileConfig& one, Pin pin, const TileConfig& other, Pin other_pin) {
    const ChipSpec& spec = spec_of(one.chip);
    const std::string_view clock = key_of(one, clock_pin);
    const std::string_view data = key_of(one, data_pin);
    const bool alike = spec.shared_by == SharedBy::address ? have_addresses(one, other)
                                                           : is_shared_by(spec.shared_by, other);
    if (pin != other_pin || !alike || spec.shared_by == SharedBy::nothing) {
        return "choose another line";
    }
    if (spec.shared_by == SharedBy::select && pin == select_pin) {
        return "chips that share lines need a select line each";
    }
    if (spec.shared_by == SharedBy::data && pin != clock_pin) {
        return fmt::format("{} chips may share {}, but need a {} each", spec.name, clock, data);
    }
    if (spec.shared_by == SharedBy::address && one.lines != other.lines) {
        return fmt::format("{} chips share both {} and {}, or neither", spec.name, clock, data);
    }
    if (spec.shared_by == SharedBy::address && one.options.address == other.options.address) {
        return fmt::format("{} chips that share lines need an address each", spec.name);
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
        const TileConfig& unselected = is_shared_by(SharedBy::address, tile) ? tile : other.tile;
        const std::string_view name = spec_of(unselected.chip).name;
        std::string remedy;
        if (is_same_path(tile.device, other.tile.device)) {
            if (!have_addresses(tile, other.tile)) {
                remedy = "each chip needs a device of its own";
            } else if (tile.options.address == other.tile.options.address) {
                remedy = fmt::format("{} chips that share a device need an address each", name);
            }
        } else if (is_shared_by(SharedBy::address, unselected) && !controller.empty() &&
                   controller == spi_controller(other.tile.device)) {
            remedy = fmt::format(
                "an {} has no chip select, so it needs the SPI controller to itself", name);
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
        const std::string remedy = line_remedy(user.tile, pin, other.tile, use.pin);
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
