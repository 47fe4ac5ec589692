#include "client/bus/keys.hpp"

#include <algorithm>

namespace aipled::client {

void listen_for_keys(Connection& bus) {
    bus.subscribe(keypad_interface, "Key");
}

std::optional<DisplayInfo> first_keypad(Connection& bus, std::span<const DisplayInfo> displays) {
    for (const DisplayInfo& display : displays) {
        if (!display.has_keys) {
            continue;
        }
        try {
            bus.call(bus.method(display.path, keypad_interface, "GetPressed"));
            return display;
        } catch (const BusError& error) {
            if (error.cause != BusError::Cause::invalid_argument) {
                throw;
            }
        }
    }
    return std::nullopt;
}

KeyEvent key_event_of(const Signal& signal) {
    // From the path, as the display may have come with a reload. A name has no '_' of its own.
    std::string display = signal.path.substr(signal.path.rfind('/') + 1);
    std::replace(display.begin(), display.end(), '_', '-');
    const Value& arguments = signal.arguments;
    return {.display = display,
            .key = arguments.item(0).integer,
            .name = arguments.item(1).text,
            .event = arguments.item(2).text,
            .monotonic_usec = arguments.item(3).integer};
}

}  // namespace aipled::client
