#include "sim/clocked_model.hpp"

#include <utility>

namespace aipled::sim {

ClockedModel::ClockedModel(Socket& socket, const ClockRules& rules) : Model(socket), rules_(rules) {
    changed_at_.fill(long_ago);
}

void ClockedModel::edge(Pin pin, bool level, Nanos time) {
    if (pin != clock_pin) {
        if (pin == data_pin && attending_ && output_ == Output::released) {
            socket_.require(time - rose_at_ >= rules_.hold, "data hold time too short");
        }
        pin_changed(pin, level, time);
    } else if (level) {
        rise(time);
    } else {
        fall(time);
    }
    changed_at_[pin] = time;
}

void ClockedModel::attend(bool attends) {
    attending_ = attends;
    rose_at_ = long_ago;
    fell_at_ = long_ago;
}

void ClockedModel::rise(Nanos time) {
    const bool bit = socket_.levels[data_pin] != socket_.flip_bit.strikes();
    const bool doubled = socket_.extra_clock.strikes();
    missing_pulse_ = socket_.lost_clock.strikes();
    socket_.tick();
    ++socket_.clocks;
    if (!attending_) {
        return;
    }

    socket_.require(time - rose_at_ >= rules_.period, "clock too fast");
    socket_.require(time - fell_at_ >= rules_.low, "clock low too short");
    socket_.require(time - changed_at_[data_pin] >= rules_.setup, "data set-up time too short");
    rose_at_ = time;
    if (doubled) {
        clock_rose(bit, time);
        clock_fell(time);
    }
    if (!missing_pulse_) {
        clock_rose(bit, time);
    }
}

void ClockedModel::fall(Nanos time) {
    const bool missed = std::exchange(missing_pulse_, false);
    if (!attending_) {
        return;
    }
    socket_.require(time - rose_at_ >= rules_.high, "clock high too short");
    fell_at_ = time;
    if (!missed) {
        clock_fell(time);
    }
}

}  // namespace aipled::sim
