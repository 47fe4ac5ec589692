#include "engine/key_decoder.hpp"

#include <algorithm>

namespace aipled {
namespace {

using Type = KeyEvent::Type;

std::optional<Nanos> after(Nanos now, Nanos delay) {
    return delay == Nanos::zero() ? std::nullopt : std::optional(now + delay);
}

}  // namespace

std::span<const KeyEvent> KeyDecoder::feed(unsigned reading, Nanos now) {
    count_ = 0;
    if (reading != reading_) {
        // One reading never makes a key, even with no debounce time.
        reading_ = reading;
        reading_since_ = now;
    } else if (reading != held_) {
        if (now - reading_since_ >= times_.debounce) {
            change(now);
        }
    } else if (held_ != 0) {
        if (long_at_ && now >= *long_at_) {
            emit(Type::long_press, now);
            long_at_.reset();
        }
        if (next_repeat_ && now >= *next_repeat_) {
            emit(Type::repeat, now);
            // Keeps the beat, but does not make up for repeats that a stall has missed.
            const Nanos interval = times_.repeat_interval;
            next_repeat_ = std::max(*next_repeat_ + interval, now + interval / 2);
        }
    }
    return std::span(events_).first(count_);
}

void KeyDecoder::change(Nanos now) {
    if (held_ != 0) {
        emit(Type::release, now);
    }
    held_ = reading_;
    if (held_ == 0) {
        return;
    }
    emit(Type::press, now);
    const bool is_double = held_ == double_key_ && now <= double_until_;
    if (is_double) {
        emit(Type::double_press, now);
    }
    // A third press starts a new pair.
    double_key_ = is_double ? 0 : held_;
    double_until_ = now + times_.double_press;
    long_at_ = after(now, times_.long_press);
    next_repeat_ =
        times_.repeat_interval.count() == 0 ? std::nullopt : after(now, times_.repeat_delay);
}

}  // namespace aipled
