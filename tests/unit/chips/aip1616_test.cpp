#include "chips/aip1616.hpp"

#include <gtest/gtest.h>

#include "chips/list.hpp"
#include "rig.hpp"

namespace aipled {
namespace {

using namespace std::chrono_literals;

struct Aip1616Test : testing::TestWithParam<Via>, Rig {
    Aip1616Test() : Rig(Chip::aip1616, {.grids = 4}, GetParam()) {}
    void TearDown() override { EXPECT_EQ(view().last_breach, ""); }
};
INSTANTIATE_TEST_SUITE_P(Ports, Aip1616Test, testing::Values(Via::gpio, Via::spi));

TEST_P(Aip1616Test, WritesRamAtEvenAddressesBeforeItSwitchesOn) {
    show(digits_1234);
    EXPECT_EQ(tap.strobed_bytes(), "40 | C0 06 00 5B 00 4F 00 66 | 00 | 8F");
    EXPECT_EQ(view().image, digits_1234);
}

TEST_P(Aip1616Test, OneChangedDigitIsAnAddressAndAByte) {
    start(digits_1234);
    show({0x06, 0x5B, 0x3F, 0x66});
    EXPECT_EQ(tap.strobed_bytes(), "C4 3F");
    show({0x7F, 0x5B, 0x3F, 0x7F});
    EXPECT_EQ(tap.strobed_bytes(), "C0 7F | C6 7F");
}

TEST_P(Aip1616Test, ReachesEveryStepOfBrightnessAndOff) {
    start();
    for (const unsigned percent : {1, 14, 26, 39, 51, 64, 76, 100, 0}) {
        show({}, percent);
    }
    EXPECT_EQ(tap.strobed_bytes(), "88 | 89 | 8A | 8B | 8C | 8D | 8E | 8F | 80");
}

TEST_P(Aip1616Test, FollowsTheDatasheetsFixedAddressSequence) {
    start();
    auto& aip = as<Aip1616>();
    aip.set_display_mode();
    aip.set_address_mode(Aip1616::AddressMode::fixed);
    aip.write(2, std::array<std::uint8_t, 1>{0x5B});
    aip.write(6, std::array<std::uint8_t, 1>{0x66});
    aip.control_display(1);
    EXPECT_EQ(tap.strobed_bytes(), "00 | 44 | C2 5B | C6 66 | 88");
    EXPECT_EQ(view().image, (Image{0, 0x5B, 0, 0x66}));
}

TEST(Aip1616, ARefreshIsDarkForUnderAMillisecondAtAnySpeed) {
    for (const unsigned khz : {1, 10, 14, 16, 500, 1000}) {
        Rig rig(Chip::aip1616, {.grids = 4}, Via::gpio, khz);
        rig.start(digits_1234);
        rig.refresh(digits_1234);
        EXPECT_TRUE(rig.view().lit);
        EXPECT_LT(rig.view().longest_dark, 1ms) << khz;
    }
}

/// Makes every write take as long as one through a USB adapter.
struct SlowPortClock : VirtualClock {
    Nanos now() override {
        sleep(1ms);
        return VirtualClock::now();
    }
};

TEST(Aip1616, ARefreshDoesNotBlankADisplayOnASlowPort) {
    BasicRig<SlowPortClock> rig(Chip::aip1616, {.grids = 4});
    rig.start(digits_1234);
    rig.refresh(digits_1234);
    EXPECT_TRUE(rig.view().lit);
    EXPECT_EQ(rig.view().longest_dark, 0ms);
}

}  // namespace
}  // namespace aipled
