#include "wire/ack_wire.hpp"

#include <algorithm>

#include "wire/pause.hpp"

namespace aipled {
namespace {

using namespace std::chrono_literals;

constexpr Nanos shortest_pulse = 400ns;
// Compatible parts want reads at 250 kHz or less. This also covers t_WAIT, which is 1 µs.
constexpr Nanos shortest_read_step = 2us;
// The host reads DIO as high from about 40% of the supply, and the chip only from 70%, which takes
// 2.4 times as long. That must fit in a pulse, which is 0.8 steps.
constexpr int least_rises_a_step = 3;
constexpr int fitting_rises_a_step = 4;
// The floor of the slowing, 500 Hz, and the slowest rise that it can serve.
constexpr Nanos longest_step = 1ms;
constexpr Nanos longest_rise = longest_step / least_rises_a_step;
constexpr unsigned quick_rises_to_speed_up = 8;
// The chip holds DIO for an ACK and a key byte in a row at the most.
constexpr unsigned clocks_to_free = 10;

/// 400 ns at 1 MHz.
Nanos pulse(Nanos step) {
    return step * 4 / 5;
}

}  // namespace

AckWire::AckWire(Pins& pins, Clock& clock, Line clk, Line dio, unsigned khz, Dialect dialect)
    : pins_(pins),
      clock_(clock),
      clk_(clk),
      dio_(dio),
      dialect_(dialect),
      shortest_step_((Nanos(500us) + Nanos(khz - 1)) / khz),
      line_step_(shortest_step_),
      step_(shortest_step_),
      pulse_pause_(pulse(step_)),
      period_pause_(2 * step_) {}

AckWire::Result AckWire::write(std::span<const std::uint8_t> bytes) {
    start(line_step_, shortest_pulse);
    const bool acked =
        std::all_of(bytes.begin(), bytes.end(), [&](std::uint8_t byte) { return put_byte(byte); });
    const Result result = stop(acked);
    speedometer_.record(clocks_ - 1, last_rise_ - first_rise_);
    return result;
}

AckWire::Result AckWire::read(std::uint8_t command, std::uint8_t& answer) {
    start(std::max(line_step_, shortest_read_step), pulse(shortest_read_step));
    const bool acked = put_byte(command);
    answer = 0;
    if (acked) {
        for (unsigned bit = 0; bit < 8; ++bit) {
            fall(true);
            rise();
            // As late as can be, for a bit that is slow to settle.
            clock_.wait_until(last_rise_ + pulse(step_));
            answer |= (pins_.read(dio_) ? 1 : 0) << place_of(bit);
        }
        if (dialect_ == Dialect::i2c) {
            fall(true);
            rise();
        } else {
            acknowledge();
        }
    }
    return stop(acked);
}

bool AckWire::free_line() {
    for (unsigned clock = 0; clock < clocks_to_free; ++clock) {
        if (pins_.read(dio_)) {
            return true;
        }
        fall(true);
        rise();
        clock_.wait_until(last_rise_ + pulse(step_));
    }
    return pins_.read(dio_);
}

void AckWire::start(Nanos step, Nanos least_pulse) {
    step_ = step;
    const Nanos call = pins_.call_time();
    pulse_pause_ = pause_for(pulse(step), least_pulse, call);
    period_pause_ = pause_for(2 * step, 2 * step, call);
    clock_.wait_until(next_fall_);
    next_fall_ = pins_.set(dio_, false) + pulse_pause_;
    dio_released_ = false;
    clocks_ = 0;
}

AckWire::Result AckWire::stop(bool acked) {
    fall(false);
    rise();
    clock_.wait_until(next_fall_);
    const Nanos released = pins_.set(dio_, true);
    dio_released_ = true;

    const std::optional<Nanos> rise_time = time_rise(released);
    if (!rise_time) {
        return free_line() ? Result::garbled : Result::stuck;
    }
    next_fall_ = released + least_rises_a_step * *rise_time + pulse(step_);
    if (!fit_speed(*rise_time)) {
        return Result::garbled;
    }
    return acked ? Result::done : Result::no_ack;
}

bool AckWire::put_byte(std::uint8_t byte) {
    for (unsigned bit = 0; bit < 8; ++bit) {
        fall((byte >> place_of(bit) & 1) != 0);
        rise();
    }
    return acknowledge();
}

bool AckWire::acknowledge() {
    fall(true);
    const bool acked = !pins_.read(dio_);
    // Some parts let go at the ninth rise, which would look like a stop unless the host holds DIO.
    const Nanos held = pins_.set(dio_, false);
    dio_released_ = false;
    if (!acked) {
        clock_.wait_until(held + step_);
    }
    rise();
    return acked;
}

void AckWire::fall(bool dio) {
    pause_until(clock_, next_fall_, last_rise_);
    Nanos written = pins_.set(clk_, false);
    Nanos pause = pulse_pause_;
    if (dio != dio_released_) {
        written = pins_.set(dio_, dio);
        // A rise that is shorter than a call goes unseen, so it gets the call's time on top.
        pause = dio ? pulse(step_) : pause;
        dio_released_ = dio;
    }
    pause_until(clock_, std::max(written + pause, last_rise_ + period_pause_), written);
}

void AckWire::rise() {
    last_rise_ = pins_.set(clk_, true);
    next_fall_ = last_rise_ + pulse_pause_;
    if (clocks_++ == 0) {
        first_rise_ = last_rise_;
    }
}

std::optional<Nanos> AckWire::time_rise(Nanos released) {
    // Each time is taken before its read, so being pre-empted never makes a line look slow.
    Nanos seen_low{};
    for (Nanos now = released; !pins_.read(dio_); now = clock_.now()) {
        seen_low = now - released;
        if (seen_low > longest_rise || pins_.error() != 0) {
            return std::nullopt;
        }
    }
    return seen_low;
}

bool AckWire::fit_speed(Nanos rise_time) {
    const Nanos fitting =
        std::clamp(fitting_rises_a_step * rise_time, shortest_step_, longest_step);
    quick_rises_ = 2 * fitting_rises_a_step * rise_time < line_step_ ? quick_rises_ + 1 : 0;
    if (least_rises_a_step * rise_time > line_step_ || quick_rises_ == quick_rises_to_speed_up) {
        line_step_ = fitting;
        quick_rises_ = 0;
    }
    return least_rises_a_step * rise_time <= step_;
}

}  // namespace aipled
