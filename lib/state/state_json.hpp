#pragma once

#include "state/state_file.hpp"

namespace aipled {

/// Version 1 lacks only a timer's "delay-ms" and "paused-at-ms", and so opens as it is.
inline constexpr int state_version = 2;
inline constexpr unsigned max_brightness = 100;

/// The room that something takes in the file. A parsed value takes up to a hundred times the bytes
/// of its text, so bytes alone bound nothing.
struct SavedSize {
    std::size_t bytes = 0;
    std::size_t values = 0;

    SavedSize& operator+=(SavedSize more) {
        bytes += more.bytes;
        values += more.values;
        return *this;
    }
};

inline constexpr SavedSize max_state_size{.bytes = 16 * 1024 * 1024, .values = 400'000};

/// Throws std::runtime_error if a file of this size would not open.
void check_limits(SavedSize size);

/// Throws std::runtime_error with a cause that is safe to print.
State parse_state(std::string_view text);

}  // namespace aipled
