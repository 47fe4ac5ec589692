#include "client/bus/keys.hpp"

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
    // From the path, as the display may have come with a reload.
    const Value& arguments = signal.arguments;
    return {.display = display_at(signal.path),
            .key = arguments.item(0).integer,
            .name = arguments.item(1).text,
            .event = arguments.item(2).text,
            .monotonic_usec = arguments.item(3).integer};
}

}  // namespace aipled::client
