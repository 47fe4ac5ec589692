// What holds for every driver.

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <random>

#include "chips/list.hpp"
#include "rig.hpp"

namespace aipled {
namespace {

using namespace std::chrono_literals;

struct Kit {
    const char* name;
    Chip chip;
    ChipOptions options;
    Via via;
    std::size_t cells;
    std::uint8_t mask;
    /// For the first cell alone, and for all. The AiP1651 has one more for each stop.
    std::uint64_t clocks_for_one;
    std::uint64_t clocks_for_all;
};

const std::vector<Kit> kits{
    {"aip1616", Chip::aip1616, {.grids = 4}, Via::gpio, 4, 0x7F, 16, 64},
    {"aip1616_spi", Chip::aip1616, {.grids = 4}, Via::spi, 4, 0x7F, 16, 64},
    {"aip1651", Chip::aip1651, {.grids = 4}, Via::gpio, 4, 0x7F, 29, 56},
    {"aip1652", Chip::aip1652, {.grids = 5}, Via::gpio, 5, 0xFF, 22, 66},
    {"aip1652_serial", Chip::aip1652, {.grids = 6}, Via::serial, 6, 0x7F, 22, 77},
    {"tm1637", Chip::tm1637, {.grids = 6}, Via::gpio, 6, 0xFF, 29, 74},
    // Every other byte of its RAM has two bits.
    {"tm1638", Chip::tm1638, {.grids = 8}, Via::gpio, 16, 0x03, 16, 136},
    {"tm1638_spi", Chip::tm1638, {.grids = 8}, Via::spi, 16, 0x03, 16, 136},
    {"tm1640", Chip::tm1640, {.grids = 16}, Via::gpio, 16, 0xFF, 26, 146},
    {"aip650", Chip::aip650, {.grids = 4}, Via::gpio, 4, 0xFF, 19, 76},
    {"aip1632c", Chip::aip1632c, {.grids = 8}, Via::gpio, 64, 0xF, 14, 266},
    {"aip1632c_rd", Chip::aip1632c, {.grids = 16}, Via::gpio_with_rd, 96, 0xF, 14, 394},
    {"aip1632c_spi", Chip::aip1632c, {.grids = 16}, Via::spi, 96, 0xF, 16, 400},
    // Levels under 128 cannot spell a header, so they arrive exactly.
    {"aip33092", Chip::aip33092, {.grids = 9}, Via::gpio, 144, 0x7F, 1232, 1232},
    {"aip33092_flags",
     Chip::aip33092,
     {.grids = 2, .read_back = true},
     Via::gpio,
     32,
     0x7F,
     384,
     384},
    {"aip33092_spi", Chip::aip33092, {.grids = 9}, Via::spi, 144, 0x7F, 1232, 1232},
};

struct DriverTest : testing::TestWithParam<Kit> {
    const Kit& kit = GetParam();

    Image full() const {
        Image image{};
        std::fill_n(image.begin(), kit.cells, kit.mask);
        return image;
    }
};
INSTANTIATE_TEST_SUITE_P(Chips, DriverTest, testing::ValuesIn(kits),
                         [](const auto& kit) { return kit.param.name; });

template <typename AnyRig>
std::uint64_t clocks_to_show(AnyRig& rig, const Image& image) {
    const std::uint64_t before = rig.view().clocks;
    rig.show(image);
    return rig.view().clocks - before;
}

TEST_P(DriverTest, SpendsTheFewestClocks) {
    Rig rig(kit.chip, kit.options, kit.via);
    rig.start();
    EXPECT_EQ(clocks_to_show(rig, {1}), kit.clocks_for_one);
    EXPECT_EQ(clocks_to_show(rig, full()), kit.clocks_for_all);
    rig.tap.edges.clear();
    rig.show(full());
    EXPECT_TRUE(rig.tap.edges.empty());
}

TEST_P(DriverTest, DifferencesLeaveTheSameRamAsFullWritesAndNeverCostMore) {
    EXPECT_TRUE(rc::check([&](const std::vector<std::vector<std::uint16_t>>& frames) {
        Rig rig(kit.chip, kit.options, kit.via);
        rig.start();
        Image image{};
        for (std::size_t frame = 0; frame < std::min<std::size_t>(frames.size(), 4); ++frame) {
            for (const std::uint16_t change : frames[frame]) {
                image[change % kit.cells] = change >> 8 & kit.mask;
            }
            RC_ASSERT(clocks_to_show(rig, image) <= kit.clocks_for_all);
            RC_ASSERT(rig.view().image == image);
        }
        RC_ASSERT(rig.view().breaches == 0U);
    }));
}

TEST_P(DriverTest, BreaksNoRuleAndKeepsUnderItsCeilingAtAnySpeed) {
    for (const unsigned khz : {1, 7, 250, 500, 999, 1000}) {
        Rig rig(kit.chip, kit.options, kit.via, khz);
        rig.show({1}, 0);
        rig.show(full(), 30);
        rig.refresh(full(), 100);
        rig.driver->scan_keys();
        EXPECT_EQ(rig.view().last_breach, "") << khz;
        EXPECT_EQ(rig.view().image, full());
        if (kit.chip != Chip::aip1652) {
            EXPECT_LE(rig.driver->khz(), rig.khz);
            EXPECT_GE(rig.driver->khz(), rig.khz * 0.7);
        }
    }
}

/// Loses the processor now and then, at any point between two calls.
struct PreemptedClock : VirtualClock {
    Nanos now() override {
        if (random() % 16 == 0) {
            sleep(Nanos(random() % 1500));
        }
        return VirtualClock::now();
    }

    std::minstd_rand random{1616};
};

TEST_P(DriverTest, BeingPreemptedShortensNoPulse) {
    BasicRig<PreemptedClock> rig(kit.chip, kit.options, kit.via);
    for (std::uint8_t round = 0; round < 8; ++round) {
        rig.refresh({round, 3});
        rig.driver->scan_keys();
    }
    EXPECT_EQ(rig.view().last_breach, "");
    EXPECT_EQ(rig.view().image, (Image{7, 3}));
}

TEST_P(DriverTest, ARefreshLeavesAHealthyDisplayLit) {
    Rig rig(kit.chip, kit.options, kit.via, 250);
    rig.start(full());
    rig.refresh(full());
    EXPECT_LT(rig.view().longest_dark, 1ms);
}

TEST_P(DriverTest, OneRefreshRestoresEverythingAfterAPowerLoss) {
    Rig rig(kit.chip, kit.options, kit.via);
    rig.show(full(), 80);
    const sim::View before = rig.view();
    rig.inject(sim::Fault::power_cycle);
    ASSERT_FALSE(rig.view().lit);
    rig.refresh(full(), 80);
    EXPECT_TRUE(rig.view().lit);
    EXPECT_EQ(rig.view().image, before.image);
    EXPECT_EQ(rig.view().intensity, before.intensity);
}

struct StandbyTest : DriverTest {};
INSTANTIATE_TEST_SUITE_P(Matrices, StandbyTest, testing::ValuesIn(kits.end() - 6, kits.end()),
                         [](const auto& kit) { return kit.param.name; });

TEST_P(StandbyTest, LastsThroughRefreshesAndAPowerLossAndEndsWithNoJunk) {
    for (const bool deaf : {false, true}) {
        Rig rig(kit.chip, kit.options, kit.via);
        rig.board->set_quirks(0, {.late_update = deaf, .deaf_in_standby = deaf});
        rig.start({1});
        const std::uint64_t wakes = rig.view().wakes;
        for (std::uint8_t round = 0; round < 4; ++round) {
            if (round == 2) {
                rig.inject(sim::Fault::power_cycle);
            }
            EXPECT_EQ(round == 0 ? rig.show({1}, 0) : rig.refresh({round}, 0), Trouble::none);
            rig.show(full(), 0);
            EXPECT_TRUE(rig.view().standby && !rig.view().lit);
        }
        EXPECT_EQ(rig.view().wakes, wakes);

        rig.show(full());
        EXPECT_TRUE(rig.view().lit && !rig.view().standby);
        EXPECT_EQ(rig.view().image, full());
        EXPECT_EQ(rig.view().last_breach, "");
    }
}

TEST_P(StandbyTest, IsEndedByTheNextDaemon) {
    Rig rig(kit.chip, kit.options, kit.via);
    rig.board->set_quirks(0, {.deaf_in_standby = true});
    rig.show({}, 0);
    ASSERT_TRUE(rig.view().standby);
    rig.driver = make_driver(kit.chip, kit.options, {rig.clock, *rig.port, rig.lines, rig.khz});
    rig.show(full());
    EXPECT_TRUE(rig.view().lit);
    EXPECT_EQ(rig.view().image, full());
    EXPECT_EQ(rig.view().last_breach, "");
}

}  // namespace
}  // namespace aipled
