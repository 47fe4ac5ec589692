#pragma once

#include <array>
#include <limits>
#include <optional>

#include "chips/key_set.hpp"
#include "config/config.hpp"

namespace aipled {

struct KeyEvent {
    enum class Type { press, release, repeat, long_press, double_press };

    unsigned key = 0;
    Type type = Type::press;
    Nanos time{};
};

/// Turns one chip's raw key readings into debounced events. Each of the four deadlines is one of
/// `KeyTimes`:
///
///     reading  __|-|_|-----------------------------------|_______|-------------|______
///                    <-->  debounce                      <-->    <-->          <-->
///     held     __________|-----------------------------------|_______|-------------|__
///     events           press      repeat  repeat  long    release  press, double  release
///                        <---------->  repeat_delay
///                                   <------->  repeat_interval
///                        <------------------------->  long_press
///                        <------------------------------------------->  at most double_press
class KeyDecoder {
public:
    /// On a chip that can tell `several` keys, each settles by itself.
    explicit KeyDecoder(const KeyTimes& times, bool several = false)
        : times_(times), several_(several) {}

    /// Takes one reading. The events are valid until the next call.
    std::span<const KeyEvent> feed(KeySet reading, Nanos now);
    KeySet held() const { return held_; }
    /// Whether a reading waits to be confirmed, so that the next should come soon.
    bool is_settling() const { return reading_ != held_; }

private:
    static constexpr unsigned most_keys = std::numeric_limits<KeySet>::digits;

    struct Key {
        Nanos steady_since{};
        std::optional<Nanos> next_repeat;
        std::optional<Nanos> long_at;
    };

    void press(unsigned key, Nanos now);
    void hold(unsigned key, Nanos now);
    void emit(unsigned key, KeyEvent::Type type, Nanos now) {
        events_[count_++] = {key, type, now};
    }

    KeyTimes times_;
    bool several_;
    KeySet reading_ = 0;
    KeySet held_ = 0;
    std::array<Key, most_keys> keys_;
    /// The key whose next press is a double one if it comes by `double_until_`.
    unsigned double_key_ = 0;
    Nanos double_until_{};
    // A key gives two at the most: a press and a double, or a long and a repeat.
    std::array<KeyEvent, 2 * most_keys> events_;
    std::size_t count_ = 0;
};

}  // namespace aipled
