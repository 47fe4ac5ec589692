#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

struct sd_bus_message;

namespace aipled::client {

/// Any D-Bus value. What it does not hold reads as empty or 0, so that a daemon of another version
/// may send more or less than we know.
struct Value {
    /// A string or an object path.
    std::string text;
    /// A boolean or an integer.
    std::int64_t integer = 0;
    double real = 0;
    std::vector<std::uint8_t> bytes;
    /// The members of a message, a struct, a dictionary's entry, or an array other than of bytes.
    std::vector<Value> items;

    const Value& item(std::size_t index) const;
    /// The value under `key` in a dictionary.
    const Value& operator[](std::string_view key) const;
    bool has(std::string_view key) const;
    std::vector<std::string> texts() const;
};

/// The message's arguments. Throws Failure.
Value read_arguments(sd_bus_message* message);

}  // namespace aipled::client
