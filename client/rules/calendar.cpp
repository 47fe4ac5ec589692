#include "client/rules/calendar.hpp"

#include <algorithm>
#include <ctime>
#include <tuple>

namespace aipled::client::rules {
namespace {

using namespace std::chrono_literals;
using std::chrono::days;
using std::chrono::seconds;

/// A smaller step is a time service's correction, and counts as time that has passed.
constexpr Nanos least_step = 2s;
/// Nothing tells of a new time zone.
constexpr Nanos longest_wait = 1min;

seconds offset_at(seconds instant) {
    const auto time = static_cast<std::time_t>(instant.count());
    std::tm local{};
    localtime_r(&time, &local);
    return seconds{local.tm_gmtoff};
}

/// The first instant at which the local clock shows `face` or later. mktime would choose between
/// two by what it was asked before.
seconds instant_of(seconds face) {
    const seconds before = offset_at(face - days{1});
    const seconds after = offset_at(face + days{1});
    for (const seconds offset : {before, after}) {
        if (offset_at(face - offset) == offset) {
            return face - offset;
        }
    }
    seconds early = face - after;
    seconds late = face - before;
    while (late - early > 1s) {
        const seconds middle = early + (late - early) / 2;
        (offset_at(middle) == before ? early : late) = middle;
    }
    return late;
}

}  // namespace

std::pair<Calendar::Occurrence, Calendar::Occurrence> Calendar::around(const TimesOfDay& times,
                                                                       Nanos wall) {
    const auto now = std::chrono::floor<seconds>(wall);
    const auto today = std::chrono::floor<days>(now + offset_at(now));
    const days reach{times.days.all() ? 1 : 7};
    Occurrence latest{};
    for (days day = today - reach; day <= today + reach; ++day) {
        if (!times.days[std::chrono::weekday{std::chrono::sys_days{day}}.c_encoding()]) {
            continue;
        }
        for (const seconds time : times.times) {
            const Occurrence occurrence{instant_of(day + time), time};
            if (occurrence.first > now) {
                return {latest, occurrence};
            }
            latest = occurrence;
        }
    }
    return {latest, {now + days{1}, 0s}};
}

Calendar::News Calendar::look(const Moment& now) {
    News news{.wait = longest_wait};
    if (!now.wall_is_set) {
        last_look_.reset();
        return news;
    }
    tzset();
    bool has_jumped =
        !last_look_ || std::chrono::abs((now.wall - now.steady) -
                                        (last_look_->wall - last_look_->steady)) > least_step;
    for (auto& [id, entry] : entries_) {
        has_jumped = has_jumped || around(entry.times, last_look_->wall).second != entry.next;
    }
    std::set<std::size_t> due;
    for (auto& [id, entry] : entries_) {
        const bool has_come = !has_jumped && entry.next.first <= now.wall;
        std::tie(entry.latest, entry.next) = around(entry.times, now.wall);
        // A clock that is set back passes the same time again.
        if (has_come && entry.latest != entry.fired) {
            entry.fired = entry.latest;
            due.insert(id);
        }
        news.wait = std::min<Nanos>(news.wait, entry.next.first - now.wall);
    }
    last_look_ = now;
    for (const std::size_t id : past()) {
        if (has_jumped || due.contains(id)) {
            (has_jumped ? news.missed : news.due).push_back(id);
        }
    }
    return news;
}

std::vector<std::size_t> Calendar::past() const {
    std::vector<std::size_t> ids;
    for (auto entry = entries_.begin(); last_look_ && entry != entries_.end(); ++entry) {
        ids.push_back(entry->first);
    }
    std::stable_sort(ids.begin(), ids.end(), [&](std::size_t one, std::size_t other) {
        return entries_.at(one).latest < entries_.at(other).latest;
    });
    return ids;
}

}  // namespace aipled::client::rules
