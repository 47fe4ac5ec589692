#include "sim/key_schedule.hpp"

#include <algorithm>
#include <bit>
#include <stdexcept>

namespace aipled::sim {
namespace {

using namespace std::chrono_literals;

constexpr Nanos rest = 50ms;
constexpr std::size_t most_waiting = 64;
constexpr int slices_of_a_bounce = 30;

bool touches(std::uint_fast32_t pattern, Nanos elapsed, Nanos bounce) {
    return (pattern >> (elapsed * slices_of_a_bounce / bounce) & 1) != 0;
}

}  // namespace

Nanos KeySchedule::Press::end_of_rest() const {
    return start + bounce + hold + bounce + rest;
}

std::optional<Nanos> KeySchedule::add(unsigned key, Nanos hold, Nanos bounce, Nanos now) {
    if (key < 1 || key > matrix_.count()) {
        throw std::out_of_range("the chip has no such key");
    }
    std::erase_if(presses_, [&](const Press& press) { return press.end_of_rest() <= now; });
    if (presses_.size() >= most_waiting) {
        return std::nullopt;
    }
    Nanos start = now;
    for (const Press& press : presses_) {
        if (press.key == key || !matrix_.several) {
            start = std::max(start, press.end_of_rest());
        }
    }
    presses_.push_back({key, start, hold, bounce, chatter_(), chatter_()});
    return presses_.back().end_of_rest();
}

KeySet KeySchedule::closed_at(Nanos time) const {
    KeySet closed = 0;
    for (const Press& press : presses_) {
        const Nanos since_touch = time - press.start;
        const Nanos since_lift = since_touch - press.bounce - press.hold;
        if (since_touch < 0ns || since_lift >= press.bounce) {
            continue;
        }
        if (since_touch < press.bounce
                ? touches(press.closing, since_touch, press.bounce)
                : since_lift < 0ns || touches(press.opening, since_lift, press.bounce)) {
            closed |= key_bit(press.key);
        }
    }
    return closed;
}

unsigned KeySchedule::first_closed_at(Nanos time) const {
    const KeySet closed = closed_at(time);
    return closed == 0 ? 0 : std::countr_zero(closed) + 1;
}

}  // namespace aipled::sim
