#include "rig.hpp"

#include "chips/list.hpp"

namespace aipled::sim {
namespace {

struct Limits {
    Chip chip;
    Nanos low, high, setup, hold;
};

class ClockedModel : public testing::TestWithParam<Limits>, public Rig {
protected:
    ClockedModel() : Rig(GetParam().chip) {
        // An AiP1651 takes the second as its start, and has no chip select.
        set(select_pin, false, 1us);
        set(data_pin, false, 1us);
    }

    void pulse_with_setup(Nanos setup) {
        set(clock_pin, false, 1us);
        set(data_pin, !pins->read(data_pin), setup);
        set(clock_pin, true, 1us);
    }

    const Limits limits = GetParam();
};

INSTANTIATE_TEST_SUITE_P(Chips, ClockedModel,
                         testing::Values(Limits{Chip::aip1616, 400ns, 400ns, 100ns, 100ns},
                                         Limits{Chip::aip1651, 400ns, 400ns, 100ns, 100ns},
                                         Limits{Chip::aip1632c, 500ns, 500ns, 50ns, 100ns},
                                         Limits{Chip::aip33092, 500ns, 260ns, 50ns, 0ns}),
                         [](const auto& limits) {
                             return std::string(spec_of(limits.param.chip).name);
                         });

TEST_P(ClockedModel, ChecksTheLowPulse) {
    bit(true, 1us, 1us);
    bit(false, limits.low, 1us);
    EXPECT_EQ(breach(), "");
    bit(false, limits.low - 1ns, 1us);
    EXPECT_EQ(breach(), "clock low too short");
}

TEST_P(ClockedModel, ChecksTheHighPulse) {
    bit(true, 1us, limits.high);
    bit(false, 1us, limits.high - 1ns);
    EXPECT_EQ(breach(), "");
    bit(false, 1us, 1us);
    EXPECT_EQ(breach(), "clock high too short");
}

TEST_P(ClockedModel, ChecksThePeriod) {
    bit(true, 1us, 1us - limits.low);
    bit(false, limits.low, 999ns - limits.low);
    EXPECT_EQ(breach(), "");
    bit(false, limits.low, 1us);
    EXPECT_EQ(breach(), "clock too fast");
}

TEST_P(ClockedModel, ChecksTheSetUpTime) {
    pulse_with_setup(limits.setup);
    EXPECT_EQ(breach(), "");
    pulse_with_setup(limits.setup - 1ns);
    EXPECT_EQ(breach(), "data set-up time too short");
}

TEST_P(ClockedModel, ChecksTheHoldTime) {
    bit(true, 1us, limits.hold);
    set(data_pin, false, 1us);
    EXPECT_EQ(breach(), "");
    if (limits.hold > 0ns) {
        bit(true, 1us, limits.hold - 1ns);
        set(data_pin, false, 1us);
        EXPECT_EQ(breach(), "data hold time too short");
    }
}

TEST_P(ClockedModel, CountsRisingClocks) {
    bits("10110");
    EXPECT_EQ(view().clocks, 5U);
}

TEST_P(ClockedModel, TakesTheDataChangeBeforeTheFallingClockToo) {
    if (limits.chip == Chip::aip1651) {
        // Here it is a start or a stop.
        bits("00");
        set(data_pin, true);
        EXPECT_EQ(breach(), "start or stop in the middle of a byte");
        return;
    }
    for (const bool level : {true, false, true}) {
        set(data_pin, level);
        bit(level);
    }
    EXPECT_EQ(breach(), "");
}

}  // namespace
}  // namespace aipled::sim
