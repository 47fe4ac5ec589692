#pragma once

#include <cstdint>

#include "ports/clock.hpp"

namespace aipled {

/// The clock rate that a wire has really reached, weighted towards its latest transfers.
class Speedometer {
public:
    void record(std::uint64_t clocks, Nanos time) {
        clocks_ = clocks_ / 2 + static_cast<double>(clocks);
        nanos_ = nanos_ / 2 + static_cast<double>(time.count());
    }

    double khz() const { return nanos_ > 0 ? clocks_ * 1e6 / nanos_ : 0; }

private:
    double clocks_ = 0;
    double nanos_ = 0;
};

}  // namespace aipled
