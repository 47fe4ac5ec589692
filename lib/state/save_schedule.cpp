#include "state/save_schedule.hpp"

#include <algorithm>

namespace aipled {
namespace {

using namespace std::chrono_literals;

constexpr Nanos settling_time = 500ms;
// Leaves the card 2 s of the promised five.
constexpr Nanos quiet_time = 3s;
constexpr Nanos interval = 60s;
// A program that changes something every ten seconds looks like a person, but does not stop.
constexpr Nanos credit = 19 * interval;

}  // namespace

void SaveSchedule::note_change(const std::string& subject, Nanos now) {
    const auto [entry, is_new] = subjects_.try_emplace(subject);
    Subject& changed = entry->second;
    if (!changed.deadline) {
        const bool was_calm = is_new || now - changed.changed_at > interval;
        changed.deadline = now + (was_calm ? settling_time : interval);
    }
    changed.changed_at = now;
}

void SaveSchedule::note_save(Nanos now) {
    for (auto& [name, subject] : subjects_) {
        // All that changed pay, so that several streams fall into step and share their saves.
        if (subject.deadline) {
            subject.deadline.reset();
            subject.paid_at = std::clamp(subject.paid_at, now, now + credit) + interval;
        }
    }
}

std::optional<Nanos> SaveSchedule::due() const {
    std::optional<Nanos> first;
    for (const auto& [name, subject] : subjects_) {
        if (subject.deadline) {
            const Nanos wanted = std::min(*subject.deadline, subject.changed_at + quiet_time);
            first =
                std::min(first.value_or(Nanos::max()), std::max(wanted, subject.paid_at - credit));
        }
    }
    return first;
}

}  // namespace aipled
