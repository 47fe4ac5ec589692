#pragma once

#include <bitset>
#include <chrono>
#include <map>
#include <optional>
#include <set>
#include <vector>

#include "system/moment.hpp"

namespace aipled::client::rules {

struct TimesOfDay {
    /// On the local clock's face.
    std::set<std::chrono::seconds> times;
    /// From Sunday.
    std::bitset<7> days{0x7f};
};

/// Says which times of day have come. One that summer time skips comes at the end of the gap, and
/// one that it repeats comes the first time.
class Calendar {
public:
    struct News {
        /// Every entry, from the one whose time is longest past; but only at the first look and
        /// after the clock or its zone has changed.
        std::vector<std::size_t> missed;
        /// The entries whose time has just come, in the same order.
        std::vector<std::size_t> due;
        /// When to look again.
        Nanos wait{};
    };

    void add(std::size_t id, TimesOfDay times) { entries_[id].times = std::move(times); }
    bool empty() const { return entries_.empty(); }
    News look(const Moment& now);
    /// Every entry, from the one whose time was longest past at the last look.
    std::vector<std::size_t> past() const;

private:
    /// Since the epoch, and then on the clock's face, which orders the times of a gap.
    using Occurrence = std::pair<std::chrono::seconds, std::chrono::seconds>;
    struct Entry {
        TimesOfDay times;
        Occurrence latest{};
        Occurrence next{};
        Occurrence fired{};
    };

    static std::pair<Occurrence, Occurrence> around(const TimesOfDay& times, Nanos wall);

    std::map<std::size_t, Entry> entries_;
    std::optional<Moment> last_look_;
};

}  // namespace aipled::client::rules
