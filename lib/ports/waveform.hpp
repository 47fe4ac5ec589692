#pragma once

#include "ports/port.hpp"

// What a UART or an SPI controller puts on its pins, for simulating one and for tracing one.
// A sink may be told of a level that its line has already.

namespace aipled {

/// Returns the end of the last stop bit.
Nanos play_uart(std::span<const std::uint8_t> bytes, Nanos start, EdgeSink& sink);

/// Returns the moment at which the chip select rises.
Nanos play_spi(std::span<const std::uint8_t> bytes, const SpiSetup& setup, Nanos start,
               EdgeSink& sink);

}  // namespace aipled
