#include <gtest/gtest.h>

#include "chips/key_set.hpp"
#include "chips/list.hpp"
#include "rig.hpp"

namespace aipled {
namespace {

using namespace std::chrono_literals;

struct Tm1638Test : testing::Test, Rig {
    Tm1638Test() : Rig(Chip::tm1638, {.grids = 8}) {}
};

TEST_F(Tm1638Test, WritesAllSixteenBytesBeforeItSwitchesOn) {
    show({0x3F});
    EXPECT_EQ(tap.strobed_bytes(), "40 | C0 3F 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 | 8F");
    EXPECT_EQ(view().last_breach, "");
}

TEST_F(Tm1638Test, SendsOnlyTheDifferencesAndTheDataCommandOnlyAfterARead) {
    start();
    Image image{0x06, 0, 0x5B};
    image[15] = 0x02;
    show(image);
    EXPECT_EQ(tap.strobed_bytes(), "C0 06 00 5B | CF 02");
    driver->scan_keys();
    image[5] = 0x01;
    show(image);
    EXPECT_EQ(tap.strobed_bytes(), "42 00 00 00 00 | 40 | C5 01");
    EXPECT_EQ(view().image, image);
    EXPECT_EQ(view().last_breach, "");
}

TEST_F(Tm1638Test, ReachesEveryStepOfBrightnessAndOff) {
    start();
    for (const unsigned percent : {1, 14, 26, 39, 51, 64, 76, 100, 0}) {
        show({}, percent);
    }
    EXPECT_EQ(tap.strobed_bytes(), "88 | 89 | 8A | 8B | 8C | 8D | 8E | 8F | 80");
}

TEST_F(Tm1638Test, ReadsTheDatasheetsPairOfK1AndK2OnKs8) {
    start();
    board->press(0, 8, 10ms);
    board->press(0, 16, 10ms);
    EXPECT_EQ(driver->scan_keys().keys, 0x8080U);
    EXPECT_EQ(tap.strobed_bytes(), "42 00 00 00 60");
}

TEST_F(Tm1638Test, ReadsEachKey) {
    for (unsigned key = 1; key <= 24; ++key) {
        board->press(0, key, 10ms);
        EXPECT_EQ(driver->scan_keys().keys, key_bit(key));
        clock.sleep(100ms);
    }
    EXPECT_EQ(view().last_breach, "");
}

TEST_F(Tm1638Test, AModuleThatIsGoneOrStuckMakesNoKey) {
    board->press(0, 1, 1s);
    inject(sim::Fault::unplug);
    const KeyScan gone = driver->scan_keys();
    EXPECT_EQ(gone.trouble, Trouble::bad_keys);
    EXPECT_EQ(gone.keys, 0U);
    inject(sim::Fault::plug);
    inject(sim::Fault::stuck_low);
    EXPECT_EQ(driver->scan_keys().keys, 0U);
}

}  // namespace
}  // namespace aipled
