#include <gtest/gtest.h>

#include "ports/clock.hpp"

namespace aipled {
namespace {

using namespace std::chrono_literals;

TEST(RealClock, NeverReturnsFromAWaitEarly) {
    Clock& clock = real_clock();
    for (const Nanos time : {0us, 1us, 14us, 16us, 700us, 2000us}) {
        const Nanos start = clock.now();
        clock.wait_until(start + time);
        EXPECT_GE(clock.now(), start + time);
        clock.meet(start + 2 * time);
        EXPECT_GE(clock.now(), start + 2 * time);
    }
}

TEST(RealClock, FindsTheCalmBetweenTwoOfTheKernelsTicks) {
    timespec resolution{};
    clock_getres(CLOCK_MONOTONIC_COARSE, &resolution);
    const Nanos period(resolution.tv_nsec);
    const Nanos tick = 1000 * period;
    Clock& clock = real_clock();
    EXPECT_EQ(clock.next_calm(tick, period / 2), tick + 150us);
    EXPECT_EQ(clock.next_calm(tick + period / 4, period / 2), tick + period / 4);
    EXPECT_EQ(clock.next_calm(tick + period * 3 / 4, period / 2), tick + period + 150us);
    EXPECT_EQ(clock.next_calm(tick, period), tick);
}

}  // namespace
}  // namespace aipled
