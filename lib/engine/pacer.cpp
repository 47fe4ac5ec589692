#include "engine/pacer.hpp"

#include <algorithm>

namespace aipled {
namespace {

// When the budget is spent, each thread keeps a core from the main thread for about this long.
constexpr Nanos slice = std::chrono::milliseconds(1);

}  // namespace

Nanos Pacer::settle() {
    const Nanos total = clock_.cpu_time();
    const Nanos used = total - charged_.value_or(total);
    const Nanos time = clock_.now();
    charged_ = total;
    share_.spend(time - used, used);
    ++progress_;

    const Nanos ready = ready_at();
    slice_ends_ = std::max(time, ready) + slice;
    return ready;
}

void Pacer::rest_if_due(Nanos time) {
    if (time >= slice_ends_) {
        clock_.wait_until(settle());
    }
}

void Pacer::wait_until(Nanos moment) {
    // `moment` stands in for the time, which saves a reading of the clock at every edge.
    rest_if_due(moment);
    clock_.wait_until(moment);
}

}  // namespace aipled
