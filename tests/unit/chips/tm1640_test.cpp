#include <gtest/gtest.h>

#include "chips/list.hpp"
#include "rig.hpp"

namespace aipled {
namespace {

using namespace std::chrono_literals;

struct Tm1640Test : testing::Test, Rig {
    Tm1640Test() : Rig(Chip::tm1640, {.grids = 16}) {}
};

TEST_F(Tm1640Test, SendsDataAddressAndControlAsInTheDatasheetsFigure) {
    show(digits_1234);
    EXPECT_EQ(tap.framed_bytes(), "40 | C0 06 5B 4F 66 00 00 00 00 00 00 00 00 00 00 00 00 | 8F");
    EXPECT_EQ(view().image, digits_1234);
    EXPECT_EQ(view().last_breach, "");
}

TEST_F(Tm1640Test, JoinsChangesThatAreCloseAndPartsTheOthers) {
    start();
    Image image{0x81, 0, 0, 0x42};
    image[15] = 0xFF;
    show(image);
    EXPECT_EQ(tap.framed_bytes(), "40 | C0 81 00 00 42 | 40 | CF FF");
}

TEST_F(Tm1640Test, ReachesEveryStepOfBrightnessAndOff) {
    start();
    for (const unsigned percent : {1, 14, 26, 39, 51, 64, 76, 100, 0}) {
        show({}, percent);
    }
    EXPECT_EQ(tap.framed_bytes(), "88 | 89 | 8A | 8B | 8C | 8D | 8E | 8F | 80");
}

TEST_F(Tm1640Test, ATransferThatACrashLeftOpenDoesNotSpoilTheNextDaemonsPicture) {
    for (unsigned clocks = 0; clocks < 30; ++clocks) {
        inject(sim::Fault::crash, clocks);
        refresh({0x55, 0xAA});
        restart();
        clock.sleep(1ms);
        show(digits_1234);
        EXPECT_EQ(view().image, digits_1234) << clocks;
    }
}

}  // namespace
}  // namespace aipled
