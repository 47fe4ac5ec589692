#include <gtest/gtest.h>

#include "chips/key_set.hpp"
#include "chips/list.hpp"
#include "rig.hpp"

namespace aipled {
namespace {

using namespace std::chrono_literals;

struct Tm1637Test : testing::Test, Rig {
    Tm1637Test() : Rig(Chip::tm1637, {.grids = 6}) {}
};

TEST_F(Tm1637Test, FollowsTheFlowChartsOfBothAddressModes) {
    EXPECT_EQ(show({0x06, 0xDB, 0x4F, 0x66, 0x6D, 0x7D}), Trouble::none);
    EXPECT_EQ(tap.acked_bytes(), "40 | C0 06 DB 4F 66 6D 7D | 8F");
    show({0x3F, 0xDB, 0x4F, 0x66, 0x6D, 0xFF});
    EXPECT_EQ(tap.acked_bytes(), "44 | C0 3F | C5 FF");
    EXPECT_EQ(view().image, (Image{0x3F, 0xDB, 0x4F, 0x66, 0x6D, 0xFF}));
    EXPECT_EQ(view().last_breach, "");
}

TEST_F(Tm1637Test, ReachesEveryStepOfBrightnessAndOff) {
    start();
    for (const unsigned percent : {1, 14, 26, 39, 51, 64, 76, 100, 0}) {
        show({}, percent);
    }
    EXPECT_EQ(tap.acked_bytes(), "88 | 89 | 8A | 8B | 8C | 8D | 8E | 8F | 80");
}

TEST_F(Tm1637Test, ReadsEachKeysCode) {
    start();
    EXPECT_EQ(driver->scan_keys().keys, 0U);
    EXPECT_EQ(tap.acked_bytes(), "42 FF");
    unsigned key = 1;
    for (const std::string code : {"F7", "F6", "F5", "F4", "F3", "F2", "F1", "F0", "EF", "EE", "ED",
                                   "EC", "EB", "EA", "E9", "E8"}) {
        board->press(0, key, 10ms);
        EXPECT_EQ(driver->scan_keys().keys, key_bit(key++));
        EXPECT_EQ(tap.acked_bytes(), "42 " + code + " | 40");
        clock.sleep(100ms);
    }
    EXPECT_EQ(view().last_breach, "");
}

TEST_F(Tm1637Test, SlowsDownForTheUsualModulesCapacitors) {
    inject(sim::Fault::slow_line, 120);
    EXPECT_EQ(show(digits_1234), Trouble::none);
    EXPECT_EQ(view().image, digits_1234);
    EXPECT_LT(driver->khz(), 4);
}

TEST_F(Tm1637Test, AModuleThatIsGoneOrStuckMakesNoKey) {
    board->press(0, 16, 1s);
    inject(sim::Fault::unplug);
    EXPECT_EQ(driver->scan_keys().trouble, Trouble::no_ack);
    inject(sim::Fault::stuck_low);
    EXPECT_EQ(driver->scan_keys().trouble, Trouble::stuck_line);
}

}  // namespace
}  // namespace aipled
