#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>

#include "ports/port.hpp"

namespace aipled {

enum class Chip { aip1616, aip1651, aip1652, aip1632c, aip33092 };
enum class Kind { segment, matrix };

/// What a chip's display RAM holds; bytes past its end are 0.
///  - Digit chips: one byte a GRID from GRID1, with SEG1 in bit 0.
///  - AiP1632C: one byte an address, with D0 to D3 in bits 0 to 3.
///  - AiP33092: one byte an LED, 16 a GRID.
using Image = std::array<std::uint8_t, 144>;

/// Indexes every table of a chip's pins.
enum Pin : unsigned { clock_pin, data_pin, select_pin, read_clock_pin, pin_count };

struct PinSpec {
    /// The datasheet's name and the config's key; empty where the chip has no such pin.
    std::string_view name;
    LineSetup setup;
    bool optional = false;
};

struct ChipSpec {
    Chip chip;
    std::string_view name;
    /// A compatible part's name, or empty.
    std::string_view alias;
    Kind kind;
    std::array<PinSpec, pin_count> pins;
    /// 0 on the chip that has no clock and takes a UART.
    unsigned default_khz;
    bool takes_spi = false;
    bool has_keys = false;
    /// How bright one LED can be set: 2 is on and off.
    unsigned levels = 2;
    /// Whether a refresh blanks it for a moment, so that a pause in its turn would show.
    bool refresh_blanks = false;
};

std::span<const ChipSpec> all_chips();
const ChipSpec& spec_of(Chip chip);

enum class Role { master, slave, external_clock };

/// How a chip is set up, beyond its pins.
struct ChipOptions {
    /// The GRID or COM outputs that it scans: 4 (AiP1616, AiP1651), 5 or 6 (AiP1652), 8 or 16
    /// (AiP1632C), 1 to 9 (AiP33092).
    unsigned grids = 0;
    /// AiP1632C.
    bool pmos = false;
    Role role = Role::master;
    /// AiP33092.
    unsigned address = 0;
    bool read_back = false;
    unsigned current_microamps = 10'000;
    unsigned frame_rate_hz = 400;
    /// In system clocks.
    unsigned dead_time = 4;
    /// 0 for the internal resistor.
    unsigned rext_ohms = 0;
    /// AiP1632C: another display may run on its clock, which must then never stop.
    bool lends_clock = false;

    bool operator==(const ChipOptions&) const = default;
};

}  // namespace aipled
