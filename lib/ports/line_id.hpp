#pragma once

#include <optional>
#include <string>

namespace aipled {

/// A GPIO line as the config gives it: 17 has an offset, "SPI_MOSI" has a name, and "GPIO17" has
/// both. With both, a line of that name wins where the controller has one.
struct LineId {
    std::optional<unsigned> offset;
    std::string name;

    /// "GPIO17" or the name. Two ids with one label are one line.
    std::string label() const { return offset ? "GPIO" + std::to_string(*offset) : name; }
    bool operator==(const LineId& other) const { return label() == other.label(); }
};

}  // namespace aipled
