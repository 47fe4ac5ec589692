#include "chips/aip1632c.hpp"

#include <gtest/gtest.h>

#include "chips/list.hpp"
#include "rig.hpp"

namespace aipled {
namespace {

struct Aip1632cTest : testing::Test, Rig {
    Aip1632cTest() : Rig(Chip::aip1632c, {.grids = 8}, Via::gpio_with_rd) {}
    void TearDown() override { EXPECT_EQ(view().last_breach, ""); }
};

TEST(Aip1632c, SetsUpThenWritesAllRamThenSwitchesOn) {
    Rig rig(Chip::aip1632c, {.grids = 8});
    rig.show({0x1, 0xC});
    EXPECT_EQ(rig.tap.bits(),
              packed("100 00100000 0 00011000 0 00000001 0 00001000 0 | 101 0000000 1000 0011" +
                     std::string(248, '0') + "| 100 10101111 0 00000011 0"));
}

TEST(Aip1632c, SendsEachComOptionAndRole) {
    const std::vector<std::pair<ChipOptions, std::string>> cases{
        {{.grids = 16}, "100 00100100 0 00011000 0"},
        {{.grids = 8, .pmos = true, .role = Role::slave}, "100 00101000 0 00010000 0"},
        {{.grids = 16, .pmos = true, .role = Role::external_clock}, "100 00101100 0 00011100 0"},
    };
    for (const auto& [options, bits] : cases) {
        Rig rig(Chip::aip1632c, options);
        rig.show({});
        EXPECT_EQ(rig.tap.bits().substr(0, 21), packed(bits));
        EXPECT_EQ(rig.view().role, options.role);
        EXPECT_EQ(rig.view().pmos, options.pmos);
    }
}

TEST_F(Aip1632cTest, BridgesTwoUnchangedAddressesButNotThree) {
    start();
    show({0, 0x2});
    EXPECT_EQ(tap.bits(), packed("101 0000001 0100"));
    show({0x1, 0x2, 0, 0x8});
    EXPECT_EQ(tap.bits(), packed("101 0000000 1000 0100 0000 0001"));
    show({0, 0x2, 0, 0x8, 0xF});
    EXPECT_EQ(tap.bits(), packed("101 0000000 0000 | 101 0000100 1111"));
}

TEST_F(Aip1632cTest, ReachesAllSixteenDutiesAndOff) {
    start();
    std::vector<unsigned> duties;
    for (unsigned percent = 1; percent <= 100; ++percent) {
        show({}, percent);
        if (duties.empty() || duties.back() != view().intensity) {
            duties.push_back(view().intensity);
        }
    }
    EXPECT_EQ(duties,
              (std::vector<unsigned>{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16}));
    tap.bits();
    show({}, 0);
    EXPECT_EQ(tap.bits(), packed("100 00100000 0 00011000 0 | 100 00000010 0 | 100 00000000 0"));
}

TEST_F(Aip1632cTest, BlinksAndStopsItsOscillator) {
    start();
    as<Aip1632c>().send({Aip1632c::blink_on});
    EXPECT_TRUE(view().blinking);
    as<Aip1632c>().send({Aip1632c::system_off});
    EXPECT_EQ(tap.bits(), packed("100 00001001 0 | 100 00000000 0"));
    EXPECT_FALSE(view().lit);
    refresh({});
    EXPECT_TRUE(view().lit && !view().blinking);
}

TEST_F(Aip1632cTest, ReadsRamAndModifiesItInPlace) {
    start({0x1, 0xC, 0x7});
    EXPECT_EQ(as<Aip1632c>().read(), (Image{0x1, 0xC, 0x7}));
    EXPECT_EQ(tap.bits(), packed("110 0000000"));
    EXPECT_EQ(as<Aip1632c>().toggle(1, 0x5), 0xC);
    EXPECT_EQ(tap.bits(), packed("101 0000001 1001"));
    EXPECT_EQ(view().image, (Image{0x1, 0x9, 0x7}));
}

TEST_F(Aip1632cTest, ReadBackFindsAndCountsLostRam) {
    const Image image{0x1, 0xC};
    start(image);
    refresh(image);
    EXPECT_EQ(driver->take_counts().repairs, 0U);
    inject(sim::Fault::power_cycle);
    EXPECT_EQ(refresh(image), Trouble::none);
    EXPECT_EQ(driver->take_counts().repairs, 1U);
    EXPECT_EQ(view().image, image);
    inject(sim::Fault::unplug);
    EXPECT_EQ(refresh(image), Trouble::wrong_read_back);
}

TEST(Aip1632c, PadsAnSpiWriteWithTheNextAddressesRealBits) {
    Rig rig(Chip::aip1632c, {.grids = 8}, Via::spi);
    rig.start({0x3, 0, 0xF});
    rig.show({0x1, 0x1, 0xF});
    EXPECT_EQ(rig.tap.bits(), packed("101 0000000 1000 1000 1111 00"));
    Image wrapping{0x1, 0x1, 0xF};
    wrapping[62] = wrapping[63] = 0x8;
    rig.show(wrapping);
    EXPECT_EQ(rig.tap.bits(), packed("101 0111110 0001 0001 1000 00"));
    EXPECT_EQ(rig.view().image, wrapping);
}

TEST(Aip1632c, AMasterThatLendsItsClockKeepsItRunningWhileOff) {
    Rig rig(Chip::aip1632c, {.grids = 8, .lends_clock = true});
    rig.start();
    rig.show({}, 0);
    EXPECT_EQ(rig.tap.bits(), packed("100 00000010 0"));
    rig.inject(sim::Fault::power_cycle);
    rig.refresh({}, 0);
    EXPECT_FALSE(rig.view().standby || rig.view().lit);
}

TEST(Aip1632c, TheClockStopsAndTheLedsLightOnlyWhenAllTilesAreReady) {
    Rig rig(Chip::aip1632c, {.grids = 8});
    rig.start();
    for (const unsigned brightness : {0, 100}) {
        rig.driver->show({}, brightness);
        EXPECT_FALSE(rig.view().standby || rig.view().lit);
        rig.driver->latch();
        EXPECT_EQ(rig.view().standby, brightness == 0);
        EXPECT_EQ(rig.view().lit, brightness != 0);
    }
}

}  // namespace
}  // namespace aipled
