#include <gtest/gtest.h>

#include "chips/key_set.hpp"
#include "chips/list.hpp"
#include "rig.hpp"

namespace aipled {
namespace {

using namespace std::chrono_literals;
using sim::Fault;

struct Aip1651Test : testing::Test, Rig {
    Aip1651Test() : Rig(Chip::aip1651, {.grids = 4}) {}
};

TEST_F(Aip1651Test, WritesRamBeforeItSwitchesOn) {
    EXPECT_EQ(show(digits_1234), Trouble::none);
    EXPECT_EQ(tap.acked_bytes(), "40 | C0 06 5B 4F 66 | 8F");
    EXPECT_EQ(view().image, digits_1234);
    EXPECT_EQ(view().last_breach, "");
}

TEST_F(Aip1651Test, ChoosesTheCheaperAddressMode) {
    start(digits_1234);
    show({0x06, 0x3F, 0x4F, 0x66});
    EXPECT_EQ(tap.acked_bytes(), "40 | C1 3F");
    show({0x7F, 0x3F, 0x4F, 0x7F});
    EXPECT_EQ(tap.acked_bytes(), "44 | C0 7F | C3 7F");
    show({0x01, 0x3F, 0x02, 0x7F});
    EXPECT_EQ(tap.acked_bytes(), "40 | C0 01 3F 02");
    EXPECT_EQ(view().last_breach, "");
}

TEST_F(Aip1651Test, ReachesEveryStepOfBrightnessAndOff) {
    start();
    for (const unsigned percent : {1, 14, 26, 39, 51, 64, 76, 100, 0}) {
        show({}, percent);
    }
    EXPECT_EQ(tap.acked_bytes(), "88 | 89 | 8A | 8B | 8C | 8D | 8E | 8F | 80");
}

TEST_F(Aip1651Test, ReadsEachKeysCode) {
    start();
    EXPECT_EQ(driver->scan_keys().keys, 0U);
    for (unsigned key = 1; key <= 7; ++key) {
        board->press(0, key, 10ms);
        clock.sleep(5ms);
        EXPECT_EQ(driver->scan_keys().keys, key_bit(key));
        clock.sleep(100ms);
    }
    EXPECT_EQ(
        tap.acked_bytes(),
        "42 FF | 42 F7 | 40 | 42 F6 | 40 | 42 F5 | 40 | 42 F4 | 40 | 42 F3 | 40 | 42 F2 | 40 | "
        "42 F1 | 40");
    EXPECT_EQ(view().last_breach, "");
}

TEST_F(Aip1651Test, AHeldKeyStaysHeldOnAPartThatReportsItOnce) {
    start();
    board->press(0, 4, 1s);
    for (const bool quirk : {false, true}) {
        board->set_quirks(0, {.key_reads_once = quirk});
        for (int scan = 0; scan < 5; ++scan) {
            clock.sleep(10ms);
            EXPECT_EQ(driver->scan_keys().keys, key_bit(4U)) << quirk;
        }
    }
    EXPECT_EQ(view().last_breach, "");
}

TEST_F(Aip1651Test, ReadsKeysAt250KhzOrLess) {
    start();
    const Nanos before = clock.now();
    driver->scan_keys();
    EXPECT_GE(clock.now() - before, 18 * 4us);
}

TEST_F(Aip1651Test, AnUnpluggedModuleIsNoAckAndGetsEverythingWhenItIsBack) {
    start(digits_1234);
    inject(Fault::unplug);
    EXPECT_EQ(driver->scan_keys().trouble, Trouble::no_ack);
    EXPECT_EQ(show({0x3F}), Trouble::no_ack);
    inject(Fault::plug);
    tap.bits();
    EXPECT_EQ(show({0x3F}), Trouble::none);
    EXPECT_EQ(tap.acked_bytes(), "40 | C0 3F 00 00 00 | 8F");
}

TEST_F(Aip1651Test, AStuckLineIsNeitherAKeyNorAnAck) {
    start();
    inject(Fault::stuck_low);
    EXPECT_EQ(driver->scan_keys().trouble, Trouble::stuck_line);
    EXPECT_EQ(show(digits_1234), Trouble::stuck_line);
}

TEST_F(Aip1651Test, AMissedAckSendsThePictureAgainAtOnce) {
    start();
    inject(Fault::lost_clock, 12);
    EXPECT_EQ(show(digits_1234), Trouble::none);
    EXPECT_EQ(view().image, digits_1234);
    EXPECT_GE(driver->take_counts().resends, 1U);
}

TEST(Aip1651, SlowsDownForCapacitorsAndSpeedsUpWhenTheyGo) {
    for (const unsigned rise_us : {3, 30, 100, 300, 750}) {
        Rig rig(Chip::aip1651, {.grids = 4}, Via::gpio, 250);
        rig.inject(Fault::slow_line, rise_us);
        EXPECT_EQ(rig.show(digits_1234), Trouble::none) << rise_us;
        EXPECT_EQ(rig.view().image, digits_1234);
        EXPECT_LT(rig.driver->khz(), 500.0 / rise_us);
        EXPECT_GT(rig.driver->khz(), 0.45);

        rig.board->press(0, 5, 2s);
        for (int scan = 0; scan < 12; ++scan) {
            EXPECT_EQ(rig.driver->scan_keys().keys, key_bit(5U)) << rise_us;
        }

        rig.inject(Fault::slow_line, 0);
        for (int round = 0; round < 12; ++round) {
            rig.refresh(digits_1234);
        }
        EXPECT_GT(rig.driver->khz(), 230);
    }
}

TEST(Aip1651, ALineSlowerThanTheFloorIsReportedAndDoesNotHang) {
    Rig rig(Chip::aip1651, {.grids = 4}, Via::gpio, 250);
    rig.inject(Fault::slow_line, 5000);
    const Nanos before = rig.clock.now();
    EXPECT_EQ(rig.show(digits_1234), Trouble::stuck_line);
    EXPECT_LT(rig.clock.now() - before, 10ms);
}

}  // namespace
}  // namespace aipled
