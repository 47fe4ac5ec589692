#pragma once

#include <stdexcept>

namespace aipled::client {

inline constexpr int exit_success = 0;
inline constexpr int exit_failure = 1;
inline constexpr int exit_usage = 2;

/// The command line is wrong, whatever the daemon would say.
struct UsageError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// The command was understood and could not be done.
struct Failure : std::runtime_error {
    using std::runtime_error::runtime_error;
};

}  // namespace aipled::client
