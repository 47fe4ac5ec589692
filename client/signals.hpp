#pragma once

#include <array>
#include <csignal>

namespace aipled::client {

inline constexpr std::array interruptions{SIGINT, SIGTERM, SIGHUP};

/// Handles the signal unless it is ignored, as under nohup.
void handle_signal(int signal, void (*handler)(int));

/// For a command that has no other end: from now on an interruption exits with status 0.
void succeed_when_interrupted();

}  // namespace aipled::client
