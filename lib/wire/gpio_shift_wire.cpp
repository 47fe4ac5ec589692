#include "wire/gpio_shift_wire.hpp"

#include <algorithm>
#include <utility>

#include "wire/pause.hpp"

namespace aipled {
namespace {

using namespace std::chrono_literals;

// The longest that any of the chips asks for.
constexpr Nanos data_setup = 100ns;
constexpr Nanos output_delay = 300ns;

Nanos stretched(Nanos time, unsigned khz) {
    return (time * 1000 + Nanos(khz - 1)) / khz;
}

}  // namespace

GpioShiftWire::GpioShiftWire(Pins& pins, Clock& clock, const ShiftLines& lines,
                             const ShiftTiming& timing, unsigned khz)
    : pins_(pins), clock_(clock), lines_(lines), least_(timing), khz_(khz), timing_(timing) {
    // A read is no write, so nothing counts towards this.
    timing_.read_pulse = stretched(timing.read_pulse, khz);
}

void GpioShiftWire::fit_pauses() {
    const Nanos call = pins_.call_time();
    if (std::exchange(call_, call) == call) {
        return;
    }
    const auto pause = [&](Nanos least) { return pause_for(stretched(least, khz_), least, call); };
    for (const auto time :
         {&ShiftTiming::clock_low, &ShiftTiming::clock_high, &ShiftTiming::select_setup,
          &ShiftTiming::select_hold, &ShiftTiming::select_high}) {
        timing_.*time = pause(least_.*time);
    }
    period_ = pause(1us);
    data_setup_ = pause(data_setup);
}

void GpioShiftWire::begin() {
    fit_pauses();
    clocks_ = 0;
    has_read_ = false;
    data_ = !timing_.rests_low;
    next_fall_ = lines_.select ? pins_.set(*lines_.select, false) + timing_.select_setup : 0ns;
    if (timing_.starts_and_stops) {
        next_fall_ = pins_.set(lines_.data, false) + timing_.clock_high;
        data_ = false;
    }
}

void GpioShiftWire::put(std::uint32_t value, unsigned bits) {
    while (bits-- > 0) {
        put_bit((value >> bits & 1) != 0);
    }
}

void GpioShiftWire::put_bit(bool bit) {
    pause_until(clock_, next_fall_, last_rise_);
    Nanos fell{};
    Nanos data_set{};
    if (listening_) {
        fell = pins_.set(lines_.clock, false);
        data_set = take_data(fell, bit);
    } else if (timing_.rests_low || timing_.starts_and_stops) {
        fell = pins_.set(lines_.clock, false);
        data_set = bit == data_ ? fell : pins_.set(lines_.data, bit);
    } else {
        // The hold time is over, so the two lines may change in either order.
        const LineMask data = mask_of(lines_.data);
        fell = data_set = pins_.write(mask_of(lines_.clock) | data, bit ? data : 0);
    }
    data_ = bit;

    pause_until(clock_,
                std::max({fell + timing_.clock_low, data_set + data_setup_, last_rise_ + period_}),
                data_set);
    last_rise_ = pins_.set(lines_.clock, true);
    next_fall_ = last_rise_ + timing_.clock_high;
    if (clocks_++ == 0) {
        first_rise_ = last_rise_;
    }
}

std::uint32_t GpioShiftWire::get(unsigned bits) {
    const Line read_clock = lines_.read_clock.value_or(lines_.clock);
    clock_.wait_until(next_fall_);
    if (!listening_) {
        // The chip starts to drive at the next falling edge.
        pins_.listen(lines_.data);
        listening_ = has_read_ = true;
        clock_.wait_until(last_rise_ + timing_.read_wait);
    }
    std::uint32_t value = 0;
    while (bits-- > 0) {
        clock_.wait_until(pins_.set(read_clock, false) + timing_.read_pulse);
        last_rise_ = pins_.set(read_clock, true);
        // Sources differ on which edge shifts a bit out; the end of the pulse suits both.
        clock_.wait_until(last_rise_ + timing_.read_pulse);
        value = value << 1 | (pins_.read(lines_.data) ? 1 : 0);
    }
    return value;
}

void GpioShiftWire::end() {
    Nanos closed{};
    Nanos free{};
    if (lines_.select) {
        clock_.wait_until(last_rise_ + timing_.select_hold);
        closed = pins_.set(*lines_.select, true);
        free = closed + timing_.select_high;
    } else if (timing_.starts_and_stops) {
        put_bit(false);
        clock_.wait_until(next_fall_);
        free = pins_.set(lines_.data, true) + timing_.clock_high;
        data_ = true;
    } else {
        clock_.wait_until(next_fall_);
        closed = pins_.set(lines_.clock, false);
    }
    if (listening_) {
        take_data(closed, !timing_.rests_low);
    } else if (data_ == timing_.rests_low) {
        pins_.set(lines_.data, !timing_.rests_low);
    }
    // Another chip's wire may use these lines next, and knows nothing of this one's times.
    clock_.wait_until(std::max({free, next_fall_, last_rise_ + period_ - timing_.clock_low}));

    if (clocks_ > 1 && !has_read_) {
        speedometer_.record(clocks_ - 1, last_rise_ - first_rise_);
    }
}

Nanos GpioShiftWire::take_data(Nanos released, bool level) {
    clock_.wait_until(released + output_delay);
    listening_ = false;
    return pins_.drive(lines_.data, level);
}

}  // namespace aipled
