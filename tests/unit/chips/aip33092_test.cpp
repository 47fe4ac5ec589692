#include "chips/aip33092.hpp"

#include <gtest/gtest.h>

#include <numeric>
#include <random>

#include "chips/list.hpp"
#include "rig.hpp"

namespace aipled {
namespace {

using Command = Aip33092::Command;
using sim::Fault;

std::string zeros(std::size_t count) {
    std::string text;
    while (count-- > 0) {
        text += "00 ";
    }
    return text;
}

struct Aip33092Test : testing::Test, Rig {
    Aip33092Test() : Rig(Chip::aip33092, {.grids = 9, .read_back = true}) {}
};

TEST(Aip33092, StartsWithRegistersDarkThenDataThenUpdateThenOn) {
    for (const Via via : {Via::gpio, Via::spi}) {
        Rig rig(Chip::aip33092, {.grids = 1}, via);
        rig.show({0x80, 0xC1});
        EXPECT_EQ(rig.tap.streamed_bytes(),
                  zeros(145) + "5A FF 01 5A 09 00 04 04 11 " + "5A FF 02 5B 80 C1 " + zeros(14) +
                      "41 5A FF 04 5D 00 " + "5A FF 01 5A 09 00 0C 04 19");
        EXPECT_EQ(rig.view().last_breach, "");
    }
}

TEST(Aip33092, AFrameIsTheDataAndTheUpdateAtItsOwnAddress) {
    Rig rig(Chip::aip33092, {.grids = 2, .address = 3});
    rig.start();
    rig.show({0x01});
    EXPECT_EQ(rig.tap.streamed_bytes(), "5A FF 32 8B 01 " + zeros(31) + "01 5A FF 34 8D 00");
}

TEST_F(Aip33092Test, PutsEachRegisterFieldInItsPlace) {
    start();
    as<Aip33092>().write_registers({.current = 63,
                                    .rows = 9,
                                    .auto_update = true,
                                    .external_resistor = true,
                                    .frame_rate = 2,
                                    .dead_time = 1,
                                    .allow_read = true,
                                    .allow_reset = true});
    EXPECT_EQ(tap.streamed_bytes(), "5A FF 01 5A 3F 21 61 94 55");
    as<Aip33092>().write_registers({.allow_sleep = true, .allow_scan_reset = true});
    EXPECT_EQ(tap.streamed_bytes(), "5A FF 01 5A 00 00 00 4C 4C");
}

TEST_F(Aip33092Test, SleepsWakesAndResets) {
    start();
    auto& aip = as<Aip33092>();
    aip.write_registers({.rows = 9,
                         .display_on = true,
                         .allow_sleep = true,
                         .allow_reset = true,
                         .allow_scan_reset = true});
    tap.bits();
    std::vector<bool> lit;
    for (const Command command :
         {Command::sleep, Command::wake, Command::scan_reset, Command::reset}) {
        aip.send(command);
        lit.push_back(view().lit);
    }
    EXPECT_EQ(tap.streamed_bytes(), "5A FF 0E 67 5A FF 0D 66 5A FF 08 61 5A FF 0B 64");
    EXPECT_EQ(lit, (std::vector{false, true, true, false}));
    EXPECT_EQ(view().last_breach, "");
}

TEST_F(Aip33092Test, ReadsFlagsAndReportsHeat) {
    start();
    EXPECT_EQ(as<Aip33092>().read_flags(), 0x8200);
    EXPECT_EQ(tap.streamed_bytes(), "5A FF 07 60 82 00");
    inject(Fault::heat, 130);
    EXPECT_EQ(refresh({}), Trouble::hot);
    inject(Fault::heat, 155);
    EXPECT_EQ(refresh({}), Trouble::overheated);
    inject(Fault::heat, 25);
    EXPECT_EQ(refresh({}), Trouble::none);
    EXPECT_EQ(view().last_breach, "");
    inject(Fault::unplug);
    EXPECT_EQ(refresh({}), Trouble::no_flags);
}

TEST_F(Aip33092Test, SendsAgainAfterAChecksumFault) {
    start();
    inject(Fault::flip_bit, 500);
    EXPECT_EQ(show({9, 8, 7}), Trouble::none);
    EXPECT_EQ(view().image, (Image{9, 8, 7}));
    EXPECT_EQ(driver->take_counts().resends, 1U);
}

TEST_F(Aip33092Test, WithReadBackAPowerLossShowsNoJunk) {
    start({9});
    inject(Fault::power_cycle);
    refresh({9});
    EXPECT_TRUE(view().lit);
    EXPECT_EQ(view().last_breach, "");
    EXPECT_EQ(driver->take_counts().repairs, 1U);
}

TEST_F(Aip33092Test, WithReadBackAFrameFindsAPowerLossAndMendsItAtOnce) {
    start({9});
    inject(Fault::power_cycle);
    EXPECT_EQ(show({8}), Trouble::none);
    EXPECT_TRUE(view().lit);
    EXPECT_EQ(view().image, (Image{8}));
    EXPECT_EQ(driver->take_counts().repairs, 1U);
}

TEST_F(Aip33092Test, WithReadBackALongAbsenceEndsWithNoJunk) {
    start({9});
    inject(Fault::unplug);
    refresh({9});
    refresh({9});
    inject(Fault::plug);
    refresh({9});
    EXPECT_TRUE(view().lit);
    EXPECT_EQ(view().last_breach, "");
    EXPECT_EQ(driver->take_counts().repairs, 1U);
}

TEST(Aip33092, MoreBrightnessIsNeverDimmerAndNeverOverTheCurrent) {
    for (const unsigned microamps : {6375, 10'000, 30'000}) {
        Rig rig(Chip::aip33092, {.grids = 1, .current_microamps = microamps});
        unsigned before = 1;
        for (unsigned percent = 1; percent <= 100; ++percent) {
            rig.show({255, 1}, percent);
            const sim::View view = rig.view();
            EXPECT_GE(view.intensity * view.image[0], before);
            EXPECT_EQ(view.image[1], 1);
            before = view.intensity * view.image[0];
        }
        EXPECT_EQ(before, microamps / 375 * 375 * 255);
    }
}

TEST(Aip33092, APictureThatHoldsACommandDoesNothingToTheOtherChips) {
    Rig rig(Chip::aip33092, {.grids = 1});
    const std::size_t neighbour = rig.board->fit(Chip::aip33092, rig.lines, 1);
    const auto other = make_driver(Chip::aip33092, {.grids = 1, .address = 1},
                                   {rig.clock, *rig.port, rig.lines, 1000});
    other->show({7}, 100);
    other->latch();
    // Registers for address 1, with its display off.
    rig.show({0x5A, 0xFF, 0x11, 0x6A, 0x00, 0x00, 0x00, 0x04, 0x04});
    EXPECT_EQ(rig.view().image, (Image{0x5A, 0xFE, 0x11, 0x6A, 0x00, 0x00, 0x00, 0x04, 0x04}));
    EXPECT_TRUE(rig.board->view(neighbour).lit);
}

TEST(Aip33092, NoHeaderHidesAtAnyBitOfAPacketAndNoLedMovesFar) {
    std::mt19937 random(33092);
    for (unsigned round = 0; round < 2000; ++round) {
        Rig rig(Chip::aip33092, {.grids = 1, .address = round % 4}, Via::spi);
        Image image{};
        for (int header = 0; header < 5; ++header) {
            // From the command's last bits to the checksum's last.
            const int start = static_cast<int>(random() % 134) - 6;
            for (int bit = std::max(start, 0); bit < std::min(start + 16, 128); ++bit) {
                image[bit / 8] &= ~(0x80 >> bit % 8);
                image[bit / 8] |= (0x5AFF >> (15 - bit + start) & 1) << (7 - bit % 8);
            }
        }
        if (round % 8 == 0) {
            // The checksum FF after the last level 5A.
            image[15] = 0x5A;
            image[7] += 0xFF - std::accumulate(image.begin(), image.end(), 0);
        }
        rig.show(image);
        const sim::View view = rig.view();
        ASSERT_EQ(view.last_breach, "") << round;
        for (std::size_t led = 0; led < 16; ++led) {
            ASSERT_NEAR(view.image[led], image[led], 1) << round;
        }
    }
}

TEST(Aip33092, AChipLeftInMidPacketByAKilledDaemonGetsBackInStep) {
    for (unsigned clocks = 1; clocks < 1232; clocks += 7) {
        Rig rig(Chip::aip33092, {.grids = 9});
        rig.start();
        rig.inject(Fault::crash, clocks);
        rig.show({1, 2, 3});
        rig.restart();
        rig.show({4, 5, 6});
        ASSERT_EQ(rig.view().image, (Image{4, 5, 6})) << clocks;
        ASSERT_TRUE(rig.view().lit);
    }
}

TEST(Aip33092, AFrameShowsAtOnceOnAPartThatNeedsClocksAfterTheUpdate) {
    for (const bool quirk : {false, true}) {
        Rig rig(Chip::aip33092, {.grids = 1});
        rig.board->set_quirks(0, {.late_update = quirk});
        rig.start();
        rig.show({7});
        EXPECT_EQ(rig.view().image, (Image{7})) << quirk;
        EXPECT_EQ(rig.view().last_breach, "");
    }
}

TEST(Aip33092, SendsItsFrameRateDeadTimeAndResistor) {
    const std::vector<std::pair<ChipOptions, std::string>> cases{
        {{.grids = 1, .frame_rate_hz = 800, .dead_time = 24}, "09 00 1F 04 2C"},
        {{.grids = 1, .frame_rate_hz = 1600, .dead_time = 16}, "09 00 2E 04 3B"},
        {{.grids = 1, .frame_rate_hz = 3200, .dead_time = 8}, "09 00 3D 04 4A"},
        // 1.12 V × (17 + 24) / 4.7 kΩ is 9.8 mA, and one step more is over 10.
        {{.grids = 1, .rext_ohms = 4700}, "18 00 4C 04 68"},
        {{.grids = 1, .current_microamps = 45'000, .rext_ohms = 2000}, "3F 00 4C 04 8F"},
    };
    for (const auto& [options, registers] : cases) {
        Rig rig(Chip::aip33092, options);
        rig.show({});
        const std::string sent = rig.tap.streamed_bytes();
        EXPECT_EQ(sent.substr(sent.rfind("5A FF")), "5A FF 01 5A " + registers);
    }
}

TEST(Aip33092, WithRextTheLevelsDimBelowItsLeastCurrent) {
    Rig rig(Chip::aip33092, {.grids = 1, .current_microamps = 19'040, .rext_ohms = 2000});
    rig.show({200}, 100);
    EXPECT_EQ(rig.view().intensity, 19'040U);
    rig.show({200}, 25);
    EXPECT_EQ(rig.view().intensity, 9520U);
    EXPECT_EQ(rig.view().image, (Image{100}));
}

TEST(Aip33092, OffIsDarkThenAsleep) {
    Rig rig(Chip::aip33092, {.grids = 1});
    rig.start({7});
    rig.show({7}, 0);
    EXPECT_EQ(rig.tap.streamed_bytes(), "00 5A FF 01 5A 00 00 04 44 48 5A FF 02 5B " + zeros(17) +
                                            "5A FF 04 5D 00 5A FF 0E 67");
}

}  // namespace
}  // namespace aipled
