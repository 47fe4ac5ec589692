#include "engine/worker.hpp"

#include <gtest/gtest.h>

#include <random>

#include "bench.hpp"
#include "sanitized.hpp"

namespace aipled {
namespace {

using namespace std::chrono_literals;
using sim::Fault;

const std::string panel = "chip='aip1651'\nclk=1\ndio=2";
const std::string grey_matrix = "chip='aip33092'\nscl=1\nsda=2";

struct Campaign {
    const char* name;
    std::string keys;
    std::size_t cells;
    std::uint8_t mask;
    /// About those of a refresh.
    unsigned clocks;
};

struct HealingTest : testing::TestWithParam<Campaign> {};
INSTANTIATE_TEST_SUITE_P(
    Chips, HealingTest,
    testing::Values(
        Campaign{"aip1616", "chip='aip1616'\nclk=1\ndin=2\nstb=3", 4, 0x7F, 90},
        Campaign{"aip1651", panel, 4, 0x7F, 70},
        Campaign{"aip1652", "chip='aip1652'\nsda=1", 5, 0xFF, 90},
        Campaign{"aip1652_serial", "chip='aip1652'\ndevice='/dev/x'", 5, 0xFF, 90},
        Campaign{"aip1632c", "chip='aip1632c'\nwr=1\ndata=2\ncs=3", 64, 0xF, 330},
        Campaign{"aip1632c_rd", "chip='aip1632c'\nwr=1\ndata=2\ncs=3\nrd=4\nmode='24x16'", 96, 0xF,
                 100},
        Campaign{"aip33092", grey_matrix + "\nrows=3", 48, 0x7F, 600},
        Campaign{"aip33092_flags", grey_matrix + "\nrows=3\nread-back=true", 48, 0x7F, 700},
        Campaign{"tm1637", "chip='tm1637'\nclk=1\ndio=2", 6, 0xFF, 90},
        Campaign{"tm1638", "chip='tm1638'\nclk=1\ndio=2\nstb=3", 16, 0x03, 160},
        Campaign{"tm1638_keys", "chip='tm1638'\nclk=1\ndio=2\nstb=3\nscan-keys=true", 16, 0x03,
                 160},
        Campaign{"tm1640", "chip='tm1640'\nclk=1\ndin=2", 16, 0xFF, 160},
        Campaign{"aip650", "chip='aip650'\nclk=1\ndat=2", 4, 0xFF, 170},
        Campaign{"aip650_keys", "chip='aip650'\nclk=1\ndat=2\nscan-keys=true", 4, 0xFF, 170}),
    [](const auto& campaign) { return campaign.param.name; });

// A sanitized build is over ten times slower.
constexpr unsigned campaign_rounds = SANITIZED ? 120 : 1002;

TEST_P(HealingTest, EveryFaultEndsWithTheRightPictureWithinTwoSeconds) {
    const Campaign& campaign = GetParam();
    Bench bench(campaign.keys);
    std::mt19937 random(2026);
    Image image{};
    bench.post(image, 80);
    bench.run(100ms);
    const unsigned intensity = bench.board->view(0).intensity;

    constexpr std::array faults{Fault::power_cycle, Fault::flip_bit, Fault::extra_clock,
                                Fault::lost_clock,  Fault::unplug,   Fault::crash};
    for (unsigned round = 0; round < campaign_rounds; ++round) {
        const Fault fault = faults[round % faults.size()];
        const unsigned delay = random() % campaign.clocks;
        bench.board->inject(0, fault, delay);
        if (fault == Fault::unplug) {
            bench.run(1ms * (random() % 2000));
            bench.board->inject(0, Fault::plug);
        }
        // Half the faults strike new frames, and half whatever an idle display sends.
        const bool streaming = random() % 2 == 0;
        const bool is_armed = fault != Fault::power_cycle && fault != Fault::unplug;
        const std::uint64_t strike = bench.board->view(0).clocks + (is_armed ? delay : 0);
        Nanos struck = bench.clock.now();
        while (is_armed && bench.board->view(0).clocks <= strike) {
            if (streaming) {
                std::generate_n(image.begin(), campaign.cells,
                                [&] { return random() & campaign.mask; });
                bench.post(image, 80);
            }
            struck = bench.clock.now();
            bench.step(struck + 20ms);
        }
        bench.run(struck + 1990ms - bench.clock.now());
        ASSERT_TRUE(bench.shows(image, intensity)) << "round " << round;
        bench.run(1ms * (random() % 1500));
    }
    EXPECT_TRUE(bench.events.empty());
}

TEST(Worker, AThousandBouncyPressesAreAThousandPressesAndReleases) {
    Bench bench(panel);
    std::mt19937 random(1651);
    for (unsigned press = 0; press < 1000; ++press) {
        bench.board->press(0, 1 + press % 7, 1ms * (30 + random() % 100), 1us * (random() % 9000));
        // Frames stream all the while.
        for (unsigned frame = 0; frame < 10; ++frame) {
            bench.post({static_cast<std::uint8_t>(frame)});
            bench.run(20ms + 1us * (random() % 1000));
        }
    }
    EXPECT_EQ(bench.events, (decltype(bench.events){{KeyEvent::Type::press, 1000},
                                                    {KeyEvent::Type::release, 1000}}));
}

TEST(Worker, AHeldKeyIsReleasedWhenItsModuleGoes) {
    for (const auto& [fault, trouble] : {std::pair{Fault::unplug, Trouble::no_ack},
                                         std::pair{Fault::stuck_low, Trouble::stuck_line}}) {
        Bench bench(panel);
        bench.board->press(0, 3, 10s);
        bench.run(100ms);
        bench.board->inject(0, fault);
        bench.run(100ms);
        EXPECT_EQ(bench.report().trouble, trouble);
        bench.run(3s);
        EXPECT_EQ(bench.events, (decltype(bench.events){{KeyEvent::Type::press, 1},
                                                        {KeyEvent::Type::release, 1}}));
    }
}

TEST(Worker, OneMissedKeyScanRestoresTheModuleAndDoesNotBlameItsKeys) {
    for (const Nanos absence : {11ms, 25ms, 45ms}) {
        Bench bench(panel);
        bench.post({1});
        bench.run(100ms);
        bench.board->inject(0, Fault::unplug);
        for (const Nanos end = bench.clock.now() + absence; bench.clock.now() < end;) {
            bench.step(end);
            EXPECT_NE(bench.report().trouble, Trouble::bad_keys);
        }
        bench.board->inject(0, Fault::plug);
        bench.run(60ms);
        EXPECT_TRUE(bench.shows({1}, 14));
    }
}

TEST(Worker, TwoBadReadsDoNotReleaseAHeldKey) {
    Bench bench(panel + "\ndebounce-ms=0");
    bench.board->press(0, 3, 10s);
    bench.run(100ms);
    bench.board->inject(0, Fault::stuck_low);
    while (bench.report().counters.bad_key_reads < 2) {
        bench.step(bench.clock.now() + 1ms);
    }
    bench.board->inject(0, Fault::plug);
    bench.run(100ms);
    EXPECT_EQ(bench.events, (decltype(bench.events){{KeyEvent::Type::press, 1}}));
}

TEST(Worker, EventsThatFindTheChannelFullAreCountedAndLeaveNoKeyDown) {
    Bench bench(panel + "\nrepeat-delay-ms=10\nrepeat-interval-ms=10\nlong-press-ms=0");
    bench.board->press(0, 3, 4s);
    bench.board->press(0, 4, 100ms);
    for (const Nanos end = bench.clock.now() + 5s; bench.clock.now() < end;) {
        bench.clock.rest(std::max(Nanos{}, bench.worker->step().value_or(end) - bench.clock.now()));
    }
    EXPECT_NEAR(bench.report().counters.dropped_key_events, 410 - 256, 10);
    bench.run(100ms);
    EXPECT_EQ(bench.events, (decltype(bench.events){{KeyEvent::Type::press, 1},
                                                    {KeyEvent::Type::repeat, 255},
                                                    {KeyEvent::Type::release, 1}}));
}

TEST(Worker, AHeldKeyOnALaterTileIsReleasedWhenThatTileGoes) {
    Bench bench(panel + "\n[[display.d.tile]]\n[[display.d.tile]]\nx=4\ndio=3\nscan-keys=true");
    bench.board->press(1, 3, 10s);
    bench.run(100ms);
    bench.board->inject(1, Fault::unplug);
    bench.run(200ms);
    EXPECT_EQ(bench.report().tile, 1U);
    EXPECT_EQ(bench.events,
              (decltype(bench.events){{KeyEvent::Type::press, 1}, {KeyEvent::Type::release, 1}}));
}

TEST(Worker, ASlowRefreshDoesNotStretchThePeriod) {
    Bench bench(grey_matrix + "\nspeed-khz=3");
    bench.run(15s);
    EXPECT_GE(bench.report().counters.refreshes, 10U);
}

TEST(Worker, KeysAreScannedAtTheirPaceUnderAFloodOfFrames) {
    Bench bench(panel);
    bench.board->press(0, 3, 1s);
    for (const Nanos end = bench.clock.now() + 12ms; bench.clock.now() < end;) {
        bench.post({static_cast<std::uint8_t>(bench.scenes & 0x7F)});
        bench.step(bench.clock.now());
    }
    EXPECT_EQ(bench.events[KeyEvent::Type::press], 1U);
}

TEST(Worker, AnIdleDisplayDoesNotWakeTheMainThread) {
    Bench bench(panel);
    bench.post({1});
    bench.run(10s);
    EXPECT_EQ(bench.notices, 1U);
    EXPECT_EQ(bench.report().counters.refreshes, 7U);
}

TEST(Worker, ANewBrightnessDoesNotLightRamThatWasLost) {
    Bench bench(panel);
    bench.post({1});
    bench.run(100ms);
    bench.board->inject(0, Fault::power_cycle);
    bench.post({1}, 1);
    bench.run(5ms);
    EXPECT_TRUE(bench.shows({1}, 1));
    EXPECT_EQ(bench.board->view(0).last_breach, "");
}

TEST(Worker, ASceneForAnAbsentChipIsNotSentUntilItIsBack) {
    Bench bench(panel + "\nscan-keys=false");
    bench.board->inject(0, Fault::unplug);
    bench.post({1});
    bench.run(100ms);
    EXPECT_EQ(bench.report().tried, 1U);
    EXPECT_EQ(bench.report().sent, 0U);
    bench.board->inject(0, Fault::plug);
    bench.run(300ms);
    EXPECT_EQ(bench.report().sent, 1U);
}

TEST(Worker, TilesGetTheirDataFirstAndTheirUpdatesTogether) {
    Bench bench(grey_matrix +
                "\n[[display.d.tile]]\nx=0\ny=0\n[[display.d.tile]]\nx=16\ny=0\naddress=1");
    bench.post({1});
    bench.run(100ms);
    // Stop the host after both data packets, one clock short of the first update.
    bench.board->inject(0, Fault::crash, 2 * 1192 + 30);
    bench.post({2});
    bench.worker->step();
    EXPECT_EQ(bench.board->view(0).image, (Image{1}));

    bench.start();
    bench.run(100ms);
    const std::uint64_t before = bench.board->view(0).clocks;
    bench.post({3});
    bench.worker->step();
    EXPECT_EQ(bench.board->view(0).clocks - before, 2U * 1232);
    EXPECT_EQ(bench.board->view(0).image, (Image{3}));
    EXPECT_EQ(bench.board->view(1).image, (Image{3}));
}

}  // namespace
}  // namespace aipled
