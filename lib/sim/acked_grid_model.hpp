#pragma once

#include "sim/clocked_model.hpp"
#include "sim/grid_commands.hpp"

namespace aipled::sim {

/// What differs among the datasheets that put `GridCommands` between a start and a stop, with an
/// ACK after each byte and one byte for the keys.
struct AckedGridChip {
    ClockRules rules;
    Nanos wait_before_keys;
    /// The shortest clock period of a key's byte.
    Nanos key_period{};
    GridCommands::Ram ram;
    /// No key, then each key, as the datasheet prints them: the leftmost bit goes out first.
    std::span<const std::uint8_t> key_codes;
};

/// `chip` must outlive the model.
std::unique_ptr<Model> power_up(const AckedGridChip& chip, Socket& socket);

}  // namespace aipled::sim
