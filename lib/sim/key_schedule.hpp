#pragma once

#include <cstdint>
#include <optional>
#include <random>
#include <vector>

#include "ports/clock.hpp"

namespace aipled::sim {

/// A finger on a keypad. Presses are planned ahead, so no thread has to act them out.
class KeySchedule {
public:
    /// As `Board::press`.
    std::optional<Nanos> add(unsigned key, Nanos hold, Nanos bounce, Nanos now);
    /// The key whose contact is closed at `time`, or 0.
    unsigned closed_at(Nanos time) const;

private:
    struct Press {
        unsigned key;
        Nanos start;
        Nanos hold;
        Nanos bounce;
        /// One bit for each equal slice of a bounce, set where the contact is closed.
        std::uint_fast32_t closing;
        std::uint_fast32_t opening;

        Nanos end_of_rest() const;
    };

    std::vector<Press> presses_;
    std::minstd_rand chatter_{1651};
};

}  // namespace aipled::sim
