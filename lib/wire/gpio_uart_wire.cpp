#include <algorithm>
#include <bit>

#include "wire/uart_wire.hpp"

namespace aipled {
namespace {

using namespace std::chrono_literals;

constexpr unsigned frame_bits = 11;
// The chip takes bits of 47.2 to 57.1 µs. While all of a byte's edges are off their places by
// amounts that differ by no more than this, so is every bit, and no error builds up.
constexpr Nanos tolerance = 4900ns;
// The chip allows 0.5 ms between the bytes of a command.
constexpr Nanos longest_byte_gap = 450us;

constexpr Nanos bit_times(unsigned count) {
    return Nanos(1s) * count / Serial::baud;
}

// Commands start in step with the kernel's tick, so an interrupt that keeps step with it too would
// spoil the same edge at every try. Each failure therefore moves the start: by whole bits to meet
// other edges, and by the golden section of one, which spreads the tries most evenly between them.
constexpr Nanos shift_step = bit_times(2) + bit_times(1) * 382 / 1000;
constexpr Nanos longest_shift = bit_times(5);

}  // namespace

// Whoever had the line before may have left a command open.
GpioUartWire::GpioUartWire(Pins& pins, Clock& clock, Line line)
    : pins_(pins),
      clock_(clock),
      line_(line),
      first_command_(clock.now() + bit_times(frame_bits) + command_gap) {}

bool GpioUartWire::send(std::span<const std::uint8_t> command) {
    const Nanos calm = clock_.next_calm(std::max(first_command_, clock_.now()),
                                        shift_ + bit_times(frame_bits * command.size()));
    clock_.wait_until(calm + shift_);
    Nanos free{};
    const bool in_time = std::all_of(command.begin(), command.end(),
                                     [&](std::uint8_t byte) { return send_byte(byte, free); });
    if (!in_time) {
        // The chip's receiver resets after 11 high bits, and only then does its idle time start.
        free = pins_.set(line_, true) + bit_times(frame_bits);
        shift_ = (shift_ + shift_step) % longest_shift;
    }
    clock_.wait_until(free + command_gap);
    return in_time;
}

bool GpioUartWire::send_byte(std::uint8_t byte, Nanos& free) {
    const unsigned odd_parity = std::popcount(byte) % 2 == 0 ? 1 : 0;
    const unsigned frame = unsigned{byte} << 1 | odd_parity << 9 | 1U << 10;

    // An edge is known by the moment when its write returns, so each write begins one write's time
    // early. The start bit's own is no guide to that: after a sleep, its caches are cold.
    pins_.keep_awake(line_, free);
    clock_.meet(free);
    const Nanos start = pins_.set(line_, false);
    if (free != 0ns && start > free + longest_byte_gap) {
        return false;
    }

    Nanos earliest{};
    Nanos latest{};
    for (unsigned bit = 1; bit < frame_bits; ++bit) {
        const bool level = (frame >> bit & 1) != 0;
        if (level == ((frame >> (bit - 1) & 1) != 0)) {
            continue;
        }
        const Nanos due = start + bit_times(bit);
        pins_.keep_awake(line_, due);
        clock_.meet(due - std::min(write_times_[0], write_times_[1]));
        const Nanos begun = clock_.now();
        const Nanos written = pins_.set(line_, level);
        write_times_ = {write_times_[1], written - begun};
        const Nanos error = written - due;
        earliest = std::min(earliest, error);
        latest = std::max(latest, error);
        if (latest - earliest > tolerance) {
            return false;
        }
    }
    free = start + latest + bit_times(frame_bits);
    return true;
}

}  // namespace aipled
