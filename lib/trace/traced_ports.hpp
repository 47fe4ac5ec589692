#pragma once

#include <memory>

#include "ports/port.hpp"

// Each returns a port that also tells `sink` what it does, or the port itself if there is no sink.

namespace aipled {

/// What a chip drives shows only at the moments when it is read.
std::unique_ptr<Pins> traced(std::unique_ptr<Pins> pins, EdgeSink* sink);

/// The edges of a UART and of an SPI controller are worked out from the bytes, not measured.
std::unique_ptr<Serial> traced(std::unique_ptr<Serial> serial, EdgeSink* sink);
std::unique_ptr<Spi> traced(std::unique_ptr<Spi> spi, const SpiSetup& setup, EdgeSink* sink);

}  // namespace aipled
