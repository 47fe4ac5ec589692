#pragma once

#include "sim/shared_wiring.hpp"

// The host's side of the simulated lines: its GPIO, its UART and its SPI controller.

namespace aipled::sim {

std::unique_ptr<Pins> open_host_pins(SharedWiring& shared);
std::unique_ptr<Serial> open_host_serial(SharedWiring& shared);
std::unique_ptr<Spi> open_host_spi(SharedWiring& shared, const SpiSetup& setup);

}  // namespace aipled::sim
