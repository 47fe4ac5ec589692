#include "engine/key_scanner.hpp"

#include <algorithm>
#include <utility>

namespace aipled {
namespace {

using namespace std::chrono_literals;
using Type = KeyEvent::Type;

constexpr Nanos scan_period = 10ms;
constexpr Nanos settling_scan_period = 5ms;
constexpr Nanos failing_scan_period = 50ms;
// While no key is down the scan keeps under 3% of a core, as far as a tap of 60 ms is still heard:
// it must be seen, and then be seen again after the debounce time.
constexpr int costs_an_idle_period = 36;
constexpr Nanos time_to_see_a_tap = 50ms;
// Fewer bad reads in a row than this are noise, and say nothing about the keys or the module.
constexpr unsigned bad_scans_to_fail = 3;

}  // namespace

KeyScanner::KeyScanner(KeyTile keys, unsigned before, const KeyTimes& times)
    : keys_(std::move(keys)),
      before_(before),
      decoder_(times, keys_.several),
      debounce_(times.debounce) {}

bool KeyScanner::take(const KeyScan& scan, Nanos now, Channel& channel, Counters& counters) {
    const bool bad = scan.trouble != Trouble::none;
    counters.bad_key_reads += bad ? 1 : 0;
    bad_scans_ = bad ? std::min(bad_scans_ + 1, bad_scans_to_fail) : 0;

    // A release that found the channel full goes late, so that no key stays down.
    bool has_told = false;
    for_each_key(told_ & ~decoder_.held(), [&](unsigned key) {
        has_told |= tell({key, Type::release, now}, channel);
    });
    // A module that has gone holds no key.
    if (bad && !is_failing()) {
        return has_told;
    }
    KeySet reading = 0;
    for (unsigned key = 1; key <= keys_.order.size(); ++key) {
        reading |= (scan.keys & key_bit(keys_.order[key - 1])) != 0 ? key_bit(key) : 0;
    }
    for (const KeyEvent& event : decoder_.feed(reading, now)) {
        if (tell(event, channel)) {
            has_told = true;
        } else {
            ++counters.dropped_key_events;
        }
    }
    return has_told;
}

bool KeyScanner::tell(const KeyEvent& event, Channel& channel) {
    const bool is_down = (told_ & key_bit(event.key)) != 0;
    if (is_down == (event.type == Type::press) ||
        !channel.keys.push({before_ + event.key, event.type, event.time})) {
        return false;
    }
    if (event.type == Type::press || event.type == Type::release) {
        told_ ^= key_bit(event.key);
    }
    return true;
}

bool KeyScanner::is_failing() const {
    return bad_scans_ == bad_scans_to_fail;
}

Nanos KeyScanner::period(Nanos cost) const {
    if (decoder_.is_settling() || is_failing()) {
        return decoder_.is_settling() ? settling_scan_period : failing_scan_period;
    }
    const Nanos longest = decoder_.held() != 0 ? scan_period : time_to_see_a_tap - debounce_;
    return std::max(std::min(cost * costs_an_idle_period, longest), scan_period);
}

}  // namespace aipled
