#pragma once

#include <cstdint>
#include <optional>
#include <random>
#include <vector>

#include "chips/key_set.hpp"

namespace aipled::sim {

/// Fingers on a keypad. Presses are planned ahead, so no thread has to act them out.
class KeySchedule {
public:
    explicit KeySchedule(const KeyMatrix& matrix) : matrix_(matrix) {}

    /// As `Board::press`.
    std::optional<Nanos> add(unsigned key, Nanos hold, Nanos bounce, Nanos now);
    /// The keys whose contacts are closed at `time`.
    KeySet closed_at(Nanos time) const;
    /// The lowest of them, or 0.
    unsigned first_closed_at(Nanos time) const;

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

    KeyMatrix matrix_;
    std::vector<Press> presses_;
    std::minstd_rand chatter_{1651};
};

}  // namespace aipled::sim
