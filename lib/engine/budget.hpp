#pragma once

#include <atomic>

#include "ports/clock.hpp"

namespace aipled {

/// Keeps the time that all real-time threads together spend to half of one core.
/// While there is time to spare, any thread may have it; once it is short, each gets an even part,
/// so that a flooded display does not hold up a quiet one.
class Budget {
public:
    /// One thread's claim on the budget.
    class Share {
    public:
        explicit Share(Budget& budget);
        ~Share();
        Share(const Share&) = delete;
        Share& operator=(const Share&) = delete;

        /// When the thread may work again.
        Nanos ready_at() const;
        void spend(Nanos start, Nanos cpu_time);

    private:
        Budget& budget_;
        Nanos own_part_at_{};
    };

private:
    /// When all that has been spent will have been earned.
    std::atomic<Nanos> paid_at_{};
    std::atomic<unsigned> shares_ = 0;
};

}  // namespace aipled
