#pragma once

#include <optional>
#include <string>

namespace aipled {

/// A GPIO line as the config gives it: 17 has an offset, "SPI_MOSI" has a name, and "GPIO17" has
/// both. With both, a line of that name wins where the controller has one.
struct LineId {
    std::optional<unsigned> offset;
    std::string name;
    /// A label, a name or a path; empty means the Pi header's controller, else the only one.
    std::string gpiochip;

    /// "GPIO17" or the name. Two ids with one label and one gpiochip are one line.
    std::string label() const { return offset ? "GPIO" + std::to_string(*offset) : name; }
    bool operator==(const LineId& other) const {
        return label() == other.label() && gpiochip == other.gpiochip;
    }
};

}  // namespace aipled
