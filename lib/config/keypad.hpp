#pragma once

#include "config/config.hpp"
#include "config/keys.hpp"

namespace aipled::config {

/// Reads a display's keys, chip by chip.
class KeypadReader {
public:
    KeypadReader(const ChipSpec& spec, const Value& display);

    /// Takes the next chip, with its board's settings.
    void add(const Settings& settings, PortKind port);
    /// Nothing for a display that has no keys.
    std::optional<KeypadConfig> finish();

private:
    bool is_scanned(const Settings& settings, PortKind port) const;
    void add_keys(const Settings& settings);
    void read_names(const Value& list, std::size_t first);

    const KeyMatrix& matrix_;
    const Value& display_;
    KeypadConfig keypad_;
    std::size_t chips_ = 0;
    /// Each tile's own `keys`, and the place of its first key.
    std::vector<std::pair<const Value*, std::size_t>> lists_;
    bool has_named_ = false;
};

}  // namespace aipled::config
