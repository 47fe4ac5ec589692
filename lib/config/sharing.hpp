#pragma once

#include <map>
#include <string>
#include <vector>

#include "config/config.hpp"
#include "config/keys.hpp"

namespace aipled::config {

/// Checks that chips share lines and devices only where their protocols allow it.
class Sharing {
public:
    /// Throws a Mistake that names the earlier chip that this one clashes with. `tile_number`
    /// counts from 1. The tables behind `settings` must outlive this object.
    void add(const TileConfig& tile, const Settings& settings, std::size_t tile_number);

private:
    struct User {
        TileConfig tile;
        Settings settings;
        /// As messages name it.
        std::string title;
        /// Chips that are joined by shared lines or by being tiles have the same one.
        std::size_t group;
    };
    struct Use {
        std::size_t user;
        Pin pin;
    };

    void add_device(const User& user) const;
    void add_line(const User& user, Pin pin, const LineId& id);
    void merge_groups(std::size_t one, std::size_t other);
    void check_group_size(const User& user) const;

    std::vector<User> users_;
    /// By gpiochip and label.
    std::map<std::pair<std::string, std::string>, std::vector<Use>> lines_;
};

}  // namespace aipled::config
