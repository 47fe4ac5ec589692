#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <span>
#include <string_view>

#include "ports/port.hpp"

namespace aipled {

class Driver;
struct Hookup;
class SettingReader;

/// The enumerators are in list.hpp.
enum class Chip;
enum class Kind { segment, matrix };

/// What a chip's display RAM holds; bytes past its end are 0.
///  - Digit chips: one byte a GRID from GRID1, with SEG1 in bit 0; two with more than 8 SEGs.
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

inline constexpr LineSetup driven_high{Drive::push_pull, true};
inline constexpr LineSetup driven_low{Drive::push_pull, false};
inline constexpr LineSetup pulled_up{Drive::open_drain, true};

/// An LED by the chip's outputs that it hangs on, both counted from 1. COM0 is grid 1.
struct Led {
    unsigned grid = 0;
    unsigned seg = 0;

    bool operator==(const Led&) const = default;
};

/// How many GRID (or COM) and SEG outputs a chip drives.
struct Outputs {
    unsigned grids = 0;
    unsigned segs = 0;
};

/// One way to divide a chip's pins between GRID and SEG.
struct Mode {
    Outputs outputs;
    /// The line of config that selects it; empty for the default.
    std::string_view setting;
};

/// The bits of an `Image` that one LED owns.
struct RamBits {
    std::uint8_t byte = 0;
    std::uint8_t mask = 0;

    bool operator==(const RamBits&) const = default;
};

/// The most usual RAM map.
constexpr RamBits byte_a_grid(Led led, unsigned /*grids*/) {
    return {static_cast<std::uint8_t>(led.grid - 1),
            static_cast<std::uint8_t>(1U << (led.seg - 1))};
}

/// What tells apart chips that share lines.
enum class SharedBy {
    nothing,
    /// A select line each; they may share the rest.
    select,
    /// A data line each; they may share the clock.
    data,
    /// An address each; they share all lines, or one SPI node.
    address,
};

/// Pins that are numbered from 1, such as KS1 to KS7.
struct PinBank {
    std::string_view name;
    unsigned count = 1;
};

/// Bit n stands for a chip's key n + 1.
using KeySet = std::uint32_t;

/// A chip's keys, numbered from 1 along the first row, then along the next.
struct KeyMatrix {
    PinBank columns{.count = 0};
    PinBank rows;
    /// Whether it can tell that several are down.
    bool several = false;
    /// Whether they are scanned though neither config nor board asks for it.
    bool scanned_unasked = false;

    unsigned count() const { return columns.count * rows.count; }
};

enum class Role { master, slave, external_clock };

/// How a chip is set up, beyond its pins.
struct ChipOptions {
    /// The GRID or COM outputs that it scans.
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

/// A chip's row: all that the program knows of it outside its driver and its model.
struct ChipSpec {
    Chip chip;
    std::string_view name;
    /// A compatible part's name, or empty.
    std::string_view alias;

    std::array<PinSpec, pin_count> pins;
    SharedBy shared_by = SharedBy::nothing;
    /// 0 on a chip that has no clock and takes a UART.
    unsigned default_khz = 0;
    unsigned most_khz = 1000;
    bool takes_spi = false;
    /// Whether data may change just before the clock falls as well as after, and so in one call.
    bool data_goes_with_clock = false;
    /// Whether its wire slows down for a data line that rises slowly.
    bool slows_itself = false;
    /// Whether an edge that comes late on GPIO lines garbles a command.
    bool needs_deadlines = false;
    /// Whether a refresh blanks it for a moment, so that a pause in its turn would show.
    bool refresh_blanks = false;
    /// Whether other chips can run on its oscillator.
    bool can_lend_clock = false;

    /// What it drives, unless `any_kind` lets a board say otherwise.
    Kind kind = Kind::segment;
    bool any_kind = false;
    /// By rising number of GRIDs. The first is the default.
    std::span<const Mode> modes;
    /// How many digits a board has unless it says; 0 for one on each GRID of the first mode.
    unsigned usual_digits = 0;
    /// How bright one LED can be set: 2 is on and off.
    unsigned levels = 2;
    RamBits (*ram_bits)(Led led, unsigned grids) = byte_a_grid;
    KeyMatrix keys;

    /// The config keys that are this chip's own, and what reads them. Where that leaves `grids`
    /// at 0, the chip gets the first mode that has the GRIDs which its board uses.
    std::span<const std::string_view> settings;
    ChipOptions (*read_settings)(const SettingReader&) = nullptr;

    std::unique_ptr<Driver> (*make_driver)(const ChipOptions&, const Hookup&) = nullptr;
};

std::span<const ChipSpec> all_chips();
const ChipSpec& spec_of(Chip chip);

}  // namespace aipled
