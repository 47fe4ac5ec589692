#pragma once

#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "ports/line_id.hpp"
#include "ports/port.hpp"

namespace aipled {

/// Names the device or line, the cause, who holds it if it is busy, and what to do next.
struct PortError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

struct LineRequest {
    LineId id;
    LineSetup setup;
    /// Another line of the same setup that is best moved in one call with it. Neither may listen.
    std::optional<Line> partner;

    bool operator==(const LineRequest&) const = default;
};

// Each of these throws PortError, and then holds nothing.

std::unique_ptr<Pins> open_gpiod(std::span<const LineRequest> lines);
std::unique_ptr<Pins> open_gpiomem(std::span<const LineRequest> lines);
std::unique_ptr<Serial> open_serial(const std::string& device);
std::unique_ptr<Spi> open_spidev(const std::string& device, const SpiSetup& setup);

struct LineReport {
    /// Who holds the line: a consumer's name, "the kernel" if it gave none, or empty if it is free.
    std::string holder;
    /// The bus, such as "SPI", that the board gives the line to, held or not; else empty.
    std::string bus;
};

struct GpioReport {
    std::string path;
    std::string label;
    std::vector<LineReport> lines;
};

/// Looks at lines without requesting them.
GpioReport inspect_gpio(const std::string& gpiochip, std::span<const LineId> lines);

}  // namespace aipled
