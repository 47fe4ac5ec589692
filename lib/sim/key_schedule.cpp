#include "sim/key_schedule.hpp"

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
    if (key < 1 || key > 7) {
        throw std::out_of_range("a key's number is 1 to 7");
    }
    std::erase_if(presses_, [&](const Press& press) { return press.end_of_rest() <= now; });
    if (presses_.size() >= most_waiting) {
        return std::nullopt;
    }
    const Nanos start = presses_.empty() ? now : presses_.back().end_of_rest();
    presses_.push_back({key, start, hold, bounce, chatter_(), chatter_()});
    return presses_.back().end_of_rest();
}

unsigned KeySchedule::closed_at(Nanos time) const {
    for (const Press& press : presses_) {
        const Nanos since_touch = time - press.start;
        const Nanos since_lift = since_touch - press.bounce - press.hold;
        if (since_touch < 0ns || since_lift >= press.bounce) {
            continue;
        }
        if (since_touch < press.bounce) {
            return touches(press.closing, since_touch, press.bounce) ? press.key : 0;
        }
        return since_lift < 0ns || touches(press.opening, since_lift, press.bounce) ? press.key : 0;
    }
    return 0;
}

}  // namespace aipled::sim
