#pragma once

#include <memory>
#include <optional>

#include "chips/driver.hpp"

namespace aipled {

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
};

/// Puts a chip's driver on the wire that suits the port. It sends nothing yet.
std::unique_ptr<Driver> make_driver(Chip chip, const ChipOptions& options, const Hookup& hookup);

}  // namespace aipled
