#include <gtest/gtest.h>

#include "chips/list.hpp"
#include "rig.hpp"

namespace aipled {
namespace {

using namespace std::chrono_literals;

struct Aip1652Test : testing::TestWithParam<Via>, Rig {
    Aip1652Test() : Rig(Chip::aip1652, {.grids = 5}, GetParam()) {}
    void TearDown() override { EXPECT_EQ(view().last_breach, ""); }
};
INSTANTIATE_TEST_SUITE_P(Ports, Aip1652Test, testing::Values(Via::gpio, Via::serial));

TEST_P(Aip1652Test, WritesRamBeforeItSwitchesOn) {
    const Image image{0x06, 0xDB, 0x4F, 0x66, 0x6D};
    EXPECT_EQ(show(image), Trouble::none);
    EXPECT_EQ(tap.uart_bytes(), "08 06 DB 4F 66 6D | 18 7E");
    EXPECT_EQ(view().image, image);
}

TEST_P(Aip1652Test, WritesFromTheFirstGridToTheLastThatChanged) {
    start(digits_1234);
    show({0x06, 0x3F, 0x4F, 0x66});
    EXPECT_EQ(tap.uart_bytes(), "08 06 3F");
}

TEST_P(Aip1652Test, ReachesEveryStepOfBrightnessAndOff) {
    start();
    for (const unsigned percent : {1, 14, 26, 39, 51, 64, 76, 100, 0}) {
        show({}, percent);
    }
    EXPECT_EQ(tap.uart_bytes(),
              "18 8E | 18 4E | 18 2E | 18 5E | 18 DE | 18 3E | 18 BE | 18 7E | 18 0E");
}

TEST_P(Aip1652Test, BrightnessIsTheSameOnATm1652) {
    for (const bool quirk : {false, true}) {
        board->set_quirks(0, {.tm1652_duty = quirk});
        std::vector<unsigned> duties;
        for (const unsigned percent : {1, 14, 26, 39, 51, 64, 76, 100}) {
            show({}, percent);
            duties.push_back(view().intensity);
        }
        EXPECT_EQ(duties, (std::vector<unsigned>{1, 2, 4, 10, 11, 12, 13, 14})) << quirk;
    }
}

TEST_P(Aip1652Test, SixDigitsMakeTheSharedPinGrid6) {
    Rig six(Chip::aip1652, {.grids = 6}, GetParam());
    six.show({1, 2, 3, 4, 5, 6});
    EXPECT_EQ(six.tap.uart_bytes(), "08 01 02 03 04 05 06 | 18 7F");
    EXPECT_EQ(six.view().image, (Image{1, 2, 3, 4, 5, 6}));
}

/// Wakes late once, at the given deadline, or at every one from then on.
struct LateClock : VirtualClock {
    void meet(Nanos deadline) override {
        const bool late = for_ever ? countdown-- <= 0 : countdown-- == 0;
        wait_until(deadline + (late ? delay * (1 + std::abs(countdown) % 2 * for_ever) : 0ns));
    }

    int countdown = -1;
    Nanos delay{};
    bool for_ever = false;
};

TEST(Aip1652, ALateEdgeAnywhereIsNoticedOrHarmless) {
    const Image image{0x55, 0x00, 0xFF, 0x0F, 0xAA};
    for (const Nanos delay : {3us, 6us, 30us, 52us, 480us, 1000us, 4000us}) {
        std::uint64_t resends = 0;
        for (int edge = 0; edge < 36; ++edge) {
            BasicRig<LateClock> rig(Chip::aip1652, {.grids = 5});
            rig.start();
            rig.clock.countdown = edge;
            rig.clock.delay = delay;
            ASSERT_EQ(rig.show(image), Trouble::none);
            ASSERT_EQ(rig.view().image, image) << delay.count() << " ns at edge " << edge;
            const std::uint64_t again = rig.driver->take_counts().resends;
            if (again == 0) {
                ASSERT_EQ(rig.view().last_breach, "") << delay.count() << " ns at edge " << edge;
            }
            resends += again;
        }
        EXPECT_EQ(resends > 0, delay > 5us) << delay.count();
    }
}

/// Pins whose writes take as long as a Pi Zero's, and longer still after a sleep.
struct SlowPins : Pins {
    SlowPins(Pins& inner, VirtualClock& time) : pins(inner), clock(time) {}

    int error() const override { return 0; }
    Nanos write(LineMask lines, LineMask levels) override {
        clock.sleep(clock.now() - last > 1ms ? 40us : 16us);
        return last = pins.write(lines, levels);
    }
    bool read(Line line) override { return pins.read(line); }
    void listen(Line line) override { pins.listen(line); }
    Nanos drive(Line line, bool level) override { return pins.drive(line, level); }

    Pins& pins;
    VirtualClock& clock;
    Nanos last{};
};

TEST(Aip1652, KeepsTimeThroughSlowWritesWithColdCaches) {
    Rig rig(Chip::aip1652, {.grids = 5});
    SlowPins slow(dynamic_cast<Pins&>(*rig.port), rig.clock);
    rig.driver = make_driver(Chip::aip1652, rig.options, {rig.clock, slow, rig.lines});
    EXPECT_EQ(rig.show({}), Trouble::none);
    rig.driver->take_counts();
    const std::uint64_t breaches = rig.view().breaches;
    EXPECT_EQ(rig.show(digits_1234), Trouble::none);
    EXPECT_EQ(rig.view().image, digits_1234);
    EXPECT_EQ(rig.view().breaches, breaches);
    EXPECT_EQ(rig.driver->take_counts().resends, 0U);
}

/// The kernel's tick every 4 ms, and an interrupt of `length` every millisecond in step with it.
struct InterruptedClock : VirtualClock {
    Nanos next_calm(Nanos earliest, Nanos /*length*/) override {
        return earliest - earliest % 4ms + 4150us;
    }
    void meet(Nanos deadline) override {
        const Nanos into = (deadline - phase) % 1ms;
        wait_until(deadline + std::max(length - into, 0ns));
    }

    Nanos phase{};
    Nanos length{};
};

TEST(Aip1652, AnInterruptInStepWithTheTickDoesNotSpoilEveryTry) {
    const Image image{0x55, 0x55, 0x55, 0x55, 0x55};
    std::uint64_t most_resends = 0;
    for (Nanos phase{}; phase < 1ms; phase += 7us) {
        BasicRig<InterruptedClock> rig(Chip::aip1652, {.grids = 5});
        rig.start();
        rig.clock.phase = phase;
        rig.clock.length = 25us;
        ASSERT_EQ(rig.show(image), Trouble::none) << phase.count();
        ASSERT_EQ(rig.view().image, image) << phase.count();
        most_resends = std::max(most_resends, rig.driver->take_counts().resends);
    }
    EXPECT_GT(most_resends, 0U);
}

TEST(Aip1652, AMachineThatIsAlwaysLateIsReported) {
    BasicRig<LateClock> rig(Chip::aip1652, {.grids = 5});
    rig.clock.delay = 20us;
    rig.clock.for_ever = true;
    EXPECT_EQ(rig.show(digits_1234), Trouble::late_bits);
}

}  // namespace
}  // namespace aipled
