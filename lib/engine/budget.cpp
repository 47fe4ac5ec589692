#include "engine/budget.hpp"

#include <algorithm>

namespace aipled {
namespace {

// A moment of work is earned in this many moments.
constexpr int price = 2;
// Lets a short burst of frames go out with no pause.
constexpr Nanos credit = std::chrono::milliseconds(20);

}  // namespace

Budget::Share::Share(Budget& budget) : budget_(budget) {
    ++budget_.shares_;
}

Budget::Share::~Share() {
    --budget_.shares_;
}

Nanos Budget::Share::ready_at() const {
    return std::min(budget_.paid_at_.load() - credit, own_part_at_);
}

void Budget::Share::spend(Nanos start, Nanos cpu_time) {
    own_part_at_ = std::max(own_part_at_, start + cpu_time * price * budget_.shares_.load());
    Nanos paid_at = budget_.paid_at_.load();
    while (!budget_.paid_at_.compare_exchange_weak(paid_at,
                                                   std::max(paid_at, start) + cpu_time * price)) {
    }
}

}  // namespace aipled
