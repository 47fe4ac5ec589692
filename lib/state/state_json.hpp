#pragma once

#include "state/state_file.hpp"

namespace aipled {

inline constexpr int state_version = 1;
inline constexpr std::size_t max_state_bytes = 16 * 1024 * 1024;

/// Throws std::runtime_error for a state that `parse_state` would refuse.
std::string serialise_state(const State& state);

/// Throws std::runtime_error with a cause that is safe to print.
State parse_state(std::string_view text);

}  // namespace aipled
