#pragma once

#include <optional>

#include "config/config.hpp"

namespace aipled {

struct KeyEvent {
    enum class Type { press, release, repeat, long_press, double_press };

    unsigned key = 0;
    Type type = Type::press;
    Nanos time{};
};

/// Turns raw key readings into debounced events. Each of the four deadlines is one of `KeyTimes`:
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
    explicit KeyDecoder(const KeyTimes& times) : times_(times) {}

    /// Takes one reading: 1 to 7, or 0 for none. The events are valid until the next call.
    std::span<const KeyEvent> feed(unsigned reading, Nanos now);
    /// Whether a reading waits to be confirmed, so that the next should come soon.
    bool is_settling() const { return reading_ != held_; }

private:
    void change(Nanos now);
    void emit(KeyEvent::Type type, Nanos now) { events_[count_++] = {held_, type, now}; }

    KeyTimes times_;
    unsigned reading_ = 0;
    Nanos reading_since_{};
    unsigned held_ = 0;
    std::optional<Nanos> next_repeat_;
    std::optional<Nanos> long_at_;
    /// The key whose next press is a double one if it comes by `double_until_`.
    unsigned double_key_ = 0;
    Nanos double_until_{};
    // The most at once: a release, a press and a double.
    std::array<KeyEvent, 3> events_;
    std::size_t count_ = 0;
};

}  // namespace aipled
