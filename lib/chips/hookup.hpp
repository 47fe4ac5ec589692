#pragma once

#include <memory>
#include <optional>

#include "chips/driver.hpp"
#include "wire/ack_wire.hpp"

namespace aipled {

class ShiftWire;
struct ShiftTiming;
class UartWire;

using PinLines = std::array<std::optional<Line>, pin_count>;

/// How one chip hangs on an open port.
struct Hookup {
    Clock& clock;
    /// `Pins`, or a `Serial` or `Spi` where the chip takes one.
    Port& port;
    /// Only on `Pins`.
    PinLines lines;
    unsigned khz = 0;
    /// Whether the chip shows our picture already, as it does across a reload.
    bool lit = false;
    bool scans_keys = false;
};

/// The wires that suit the port, for the rows to give to their drivers.
std::unique_ptr<ShiftWire> shift_wire(const Hookup& hookup, const ShiftTiming& timing,
                                      std::optional<Line> read_clock = std::nullopt);
AckWire ack_wire(const Hookup& hookup, AckWire::Dialect dialect);
std::unique_ptr<UartWire> uart_wire(const Hookup& hookup);

/// Puts a chip's driver on the wire that suits the port. It sends nothing yet.
std::unique_ptr<Driver> make_driver(Chip chip, const ChipOptions& options, const Hookup& hookup);

}  // namespace aipled
