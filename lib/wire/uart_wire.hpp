#pragma once

#include <array>
#include <span>

#include "ports/port.hpp"

namespace aipled {

/// The AiP1652's one wire.
class UartWire {
public:
    virtual ~UartWire() = default;

    /// Sends one command and waits out the idle time that ends it. Returns false if its timing was
    /// off, so that the chip may have misread it.
    virtual bool send(std::span<const std::uint8_t> command) = 0;

protected:
    /// Over 3 ms ends a command; the rest allows for the chip's own clock.
    static constexpr Nanos command_gap = std::chrono::microseconds(3400);
};

/// Through a UART.
class SerialUartWire final : public UartWire {
public:
    SerialUartWire(Serial& serial, Clock& clock);

    bool send(std::span<const std::uint8_t> command) override;

private:
    Serial& serial_;
    Clock& clock_;
    Nanos first_command_;
};

/// Bit-banged on any GPIO.
class GpioUartWire final : public UartWire {
public:
    GpioUartWire(Pins& pins, Clock& clock, Line line);

    bool send(std::span<const std::uint8_t> command) override;

private:
    /// Returns false as soon as an edge was out of time. Moves `free` to the stop bit's end.
    bool send_byte(std::uint8_t byte, Nanos& free);

    Pins& pins_;
    Clock& clock_;
    Line line_;
    Nanos first_command_;
    /// How far into a calm a command starts.
    Nanos shift_{};
    /// How long the last two writes took; one alone may have been interrupted.
    std::array<Nanos, 2> write_times_{};
};

}  // namespace aipled
