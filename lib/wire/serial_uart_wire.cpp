#include "wire/uart_wire.hpp"

namespace aipled {

// Whoever had the line before may have left a command open, and part of it still to be sent.
SerialUartWire::SerialUartWire(Serial& serial, Clock& clock)
    : serial_(serial), clock_(clock), first_command_(clock.now() + 3 * command_gap) {}

bool SerialUartWire::send(std::span<const std::uint8_t> command) {
    clock_.wait_until(first_command_);
    serial_.write(command);
    clock_.wait_until(serial_.drain() + command_gap);
    return true;
}

}  // namespace aipled
