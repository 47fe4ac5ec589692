#pragma once

#include <string_view>

#include "chips/catalog.hpp"
#include "config/value.hpp"

namespace aipled::config {

/// Checks the keys of a display's table and of its tiles against its chip, and returns the chip.
const ChipSpec& check_display_keys(const Value& display);

/// Checks a board's file, whose `chip` is a list.
void check_board_keys(const Value& board, const ChipSpec& spec);

/// Refuses the keys of digits on a matrix, and those of a matrix on digits.
void check_kind_of_keys(const Value& table, Kind kind);

/// Whether some chip's display takes this key.
bool is_display_key(std::string_view key);

/// The keys that hold for one chip: its tile's, then its display's, then its board's.
struct Settings {
    const Value& display;
    /// Null where the display has no tiles.
    const Value* tile = nullptr;
    /// Null for the wiring keys, which change a board's in ways of their own.
    const Value* board = nullptr;

    /// The table that describes this chip alone.
    const Value& own() const { return tile != nullptr ? *tile : display; }
    const Value* find(std::string_view key) const;
    unsigned integer(std::string_view key, unsigned least, unsigned most, unsigned absent) const;
    bool boolean(std::string_view key, bool absent) const;
    /// 0, the first of `words`, if the key is absent.
    std::size_t choice(std::string_view key, std::span<const std::string_view> words) const;
    /// Refuses `key`, if it is there, as it "does not go with `other`".
    void forbid(std::string_view key, std::string_view other) const;
};

}  // namespace aipled::config
