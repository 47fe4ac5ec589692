#pragma once

#include <cstdint>
#include <string>

#include "client/bus/daemon.hpp"

namespace aipled::client {

struct KeyEvent {
    std::string display;
    std::int64_t key = 0;
    std::string name;
    std::string event;
    std::int64_t monotonic_usec = 0;
};

/// Makes `bus.wait` give the Key signals of all displays.
void listen_for_keys(Connection& bus);
/// The first display whose keys are scanned. Throws if this user may not hear them, which the bus
/// would otherwise keep to itself.
std::optional<DisplayInfo> first_keypad(Connection& bus, std::span<const DisplayInfo> displays);

KeyEvent key_event_of(const Signal& signal);

}  // namespace aipled::client
