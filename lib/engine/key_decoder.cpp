#include "engine/key_decoder.hpp"

#include <algorithm>
#include <utility>

namespace aipled {
namespace {

using Type = KeyEvent::Type;

std::optional<Nanos> after(Nanos now, Nanos delay) {
    return delay == Nanos::zero() ? std::nullopt : std::optional(now + delay);
}

}  // namespace

std::span<const KeyEvent> KeyDecoder::feed(KeySet reading, Nanos now) {
    count_ = 0;
    KeySet moved = reading ^ std::exchange(reading_, reading);
    if (moved != 0 && !several_) {
        moved = ~KeySet{0};
    }
    KeySet settled = 0;
    for (unsigned key = 1; key <= most_keys; ++key) {
        // One reading never makes a key, even with no debounce time.
        if ((moved & key_bit(key)) != 0) {
            keys_[key - 1].steady_since = now;
        } else if (now - keys_[key - 1].steady_since >= times_.debounce) {
            settled |= key_bit(key);
        }
    }
    const KeySet changed = (reading ^ held_) & settled;
    for_each_key(held_ & reading & ~moved, [&](unsigned key) { hold(key, now); });
    for_each_key(changed & held_, [&](unsigned key) { emit(key, Type::release, now); });
    for_each_key(changed & reading, [&](unsigned key) { press(key, now); });
    held_ ^= changed;
    return std::span(events_).first(count_);
}

void KeyDecoder::press(unsigned key, Nanos now) {
    emit(key, Type::press, now);
    const bool is_double = key == double_key_ && now <= double_until_;
    if (is_double) {
        emit(key, Type::double_press, now);
    }
    // A third press starts a new pair.
    double_key_ = is_double ? 0 : key;
    double_until_ = now + times_.double_press;
    keys_[key - 1].long_at = after(now, times_.long_press);
    keys_[key - 1].next_repeat =
        times_.repeat_interval.count() == 0 ? std::nullopt : after(now, times_.repeat_delay);
}

void KeyDecoder::hold(unsigned key, Nanos now) {
    Key& state = keys_[key - 1];
    if (state.long_at && now >= *state.long_at) {
        emit(key, Type::long_press, now);
        state.long_at.reset();
    }
    if (state.next_repeat && now >= *state.next_repeat) {
        emit(key, Type::repeat, now);
        // Keeps the beat, but does not make up for repeats that a stall has missed.
        const Nanos interval = times_.repeat_interval;
        state.next_repeat = std::max(*state.next_repeat + interval, now + interval / 2);
    }
}

}  // namespace aipled
