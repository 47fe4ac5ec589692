#pragma once

#include <chrono>
#include <cstddef>

/// docs/rules.md lists these.
namespace aipled::client::rules {

/// A rule may hold three descriptors, and a process has 1,024.
inline constexpr std::size_t max_rules = 256;
inline constexpr std::size_t max_steps = 32;
inline constexpr std::size_t max_value_bytes = 4096;
inline constexpr std::size_t max_lines_at_once = 64;
inline constexpr std::size_t max_waiting_runs = 16;

inline constexpr std::chrono::milliseconds shortest_time{10};
inline constexpr std::chrono::hours longest_time{24 * 365};
inline constexpr std::chrono::seconds usual_timeout{30};

}  // namespace aipled::client::rules
