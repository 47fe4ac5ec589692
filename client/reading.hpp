#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace aipled::client {

/// A value as a sensor or a command prints it.
struct Reading {
    /// Nothing for a word such as "unavailable".
    std::optional<double> value;
    /// Whether a + or - stood before it.
    bool has_sign = false;
    /// What followed it.
    std::string unit;
};

/// Takes the one number in `text`, with a point or a comma, or a word for no value. Throws a
/// UsageError that begins with `what`.
Reading parse_reading(std::string_view what, std::string_view text);

}  // namespace aipled::client
