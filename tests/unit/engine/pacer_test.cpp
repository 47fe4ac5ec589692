#include "engine/pacer.hpp"

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <array>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>

#include "bench.hpp"

namespace aipled {
namespace {

using namespace std::chrono_literals;

const std::string glow = "chip='aip33092'\nscl=1\nsda=2";

/// AiP33092 tiles, four to a pair of lines.
std::string wall(unsigned tiles, unsigned khz) {
    std::string keys = fmt::format("chip='aip33092'\nspeed-khz={}\n", khz);
    for (unsigned tile = 0; tile < tiles; ++tile) {
        keys += fmt::format("[[display.d.tile]]\nx={}\ny=0\nscl={}\nsda={}\naddress={}\n",
                            16 * tile, tile / 4 * 2, tile / 4 * 2 + 1, tile % 4);
    }
    return keys;
}

double share_of_a_core(Bench& bench, Nanos time) {
    const Nanos start = bench.clock.now();
    const Nanos cpu = bench.clock.cpu_time();
    bench.run(time);
    return (bench.clock.cpu_time() - cpu) / 1.0s / ((bench.clock.now() - start) / 1.0s);
}

TEST(Worker, AFloodOfFramesGetsHalfACoreAndTheNewestWins) {
    Bench bench(glow);
    const Nanos start = bench.clock.now();
    const Nanos cpu = bench.clock.cpu_time();
    while (bench.clock.now() < start + 1s) {
        bench.post({static_cast<std::uint8_t>(bench.scenes & 0x7F)});
        bench.step(bench.clock.now() + 500us);
    }
    EXPECT_NEAR((bench.clock.cpu_time() - cpu) / 1.0s, 0.5, 0.03);
    bench.post({1, 2});
    bench.post({3, 4});
    bench.run(10ms);
    EXPECT_EQ(bench.board->view(0).image, (Image{3, 4}));
    EXPECT_EQ(bench.report().sent, bench.scenes);
}

TEST(Budget, AQuietThreadIsNotHeldUpByOneThatHasSpentItAll) {
    Budget budget;
    Budget::Share busy(budget);
    Budget::Share quiet(budget);
    busy.spend(1s, 100ms);
    EXPECT_EQ(busy.ready_at(), 1180ms);
    EXPECT_LE(quiet.ready_at(), 1s);
    quiet.spend(1s, 1ms);
    EXPECT_EQ(quiet.ready_at(), 1004ms);
}

TEST(Budget, ALittleMoreWorkDoesNotCancelAThreadsDebt) {
    Budget budget;
    Budget::Share share(budget);
    share.spend(1s, 100ms);
    share.spend(1100ms, 1us);
    EXPECT_GE(share.ready_at(), 1180ms);
}

TEST(Pacer, TheRefreshesOfTwoLargeDisplaysShareHalfACore) {
    Budget budget;
    Bench one(wall(32, 40), &budget);
    Bench other(wall(32, 40), &budget);
    // Two threads in one virtual time: only the one whose clock is behind runs.
    std::array<Bench*, 2> benches{&one, &other};
    std::array<Nanos, 2> times{};
    std::array<double, 2> shares{};
    std::mutex running;
    std::condition_variable moved;
    const auto run = [&](std::size_t own) {
        std::unique_lock lock(running);
        Bench& bench = *benches[own];
        bench.clock.after_sleep = [&] {
            times[own] = bench.clock.now();
            moved.notify_one();
            moved.wait(lock, [&] { return times[own] <= times[1 - own]; });
        };
        shares[own] = share_of_a_core(bench, 1s);
        times[own] = Nanos::max();
        moved.notify_one();
    };
    std::thread second(run, 1);
    run(0);
    second.join();
    EXPECT_NEAR(shares[0], 0.25, 0.02);
    EXPECT_NEAR(shares[1], 0.25, 0.02);
    EXPECT_EQ(one.report().trouble, Trouble::slow_refresh);
}

TEST(Pacer, ALongRefreshLeavesTheCoreToOthersAllTheWayThrough) {
    Bench bench(wall(64, 100));
    bench.post({1, 2, 3});
    EXPECT_NEAR(share_of_a_core(bench, 1s), 0.5, 0.02);
    EXPECT_LT(bench.clock.longest_run, 25ms);
    for (std::size_t tile = 0; tile < 64; ++tile) {
        EXPECT_EQ(bench.board->view(tile).image, (Image{1, 2, 3}));
        EXPECT_EQ(bench.board->view(tile).last_breach, "");
    }
    EXPECT_EQ(bench.report().trouble, Trouble::slow_refresh);
}

TEST(Pacer, RetriesAndKeyScansAreWithinTheBudget) {
    std::string keys = "chip='aip1651'\nclk=0\nspeed-khz=40\n";
    for (unsigned tile = 0; tile < 8; ++tile) {
        keys += fmt::format("[[display.d.tile]]\nx={}\ny=0\ndio={}\n", 4 * tile, tile + 1);
    }
    // Among this many threads, each one's part of a spent budget is 1% of a core.
    Budget budget;
    std::deque<Budget::Share> others;
    while (others.size() < 49) {
        others.emplace_back(budget).spend(1s, 1s);
    }
    Bench bench(keys, &budget);
    EXPECT_LT(share_of_a_core(bench, 2s), 0.011);
    for (std::size_t tile = 0; tile < 8; ++tile) {
        bench.board->inject(tile, sim::Fault::unplug);
    }
    EXPECT_LT(share_of_a_core(bench, 4s), 0.011);
    EXPECT_GT(bench.report().counters.resends, 0U);
}

TEST(KeyScan, ThatIsCostlyKeepsToThreePercentOfACoreAndStillHearsEachTap) {
    Bench bench("chip='aip1651'\nclk=1\ndio=2\nspeed-khz=34");
    bench.run(100ms);
    EXPECT_LT(share_of_a_core(bench, 3s), 0.031);
    for (unsigned tap = 0; tap < 200; ++tap) {
        bench.board->press(0, 1 + tap % 7, 60ms);
        bench.run(100ms + 190us * tap);
    }
    EXPECT_EQ(bench.events[KeyEvent::Type::press], 200U);
}

TEST(Pacer, ASpentBudgetDoesNotLengthenTheAip1616sBlank) {
    Budget budget;
    Budget::Share other(budget);
    other.spend(1s, 1h);
    for (unsigned khz = 40; khz < 120; khz += 5) {
        Bench bench(fmt::format("chip='aip1616'\nclk=1\ndin=2\nstb=3\nspeed-khz={}", khz), &budget);
        bench.post({1});
        bench.run(4s);
        EXPECT_LT(bench.board->view(0).longest_dark, 400us) << khz;
    }
}

TEST(Pacer, ShowsProgressInTheMiddleOfALongTurn) {
    Bench bench(glow + "\nspeed-khz=1");
    bench.step(0s);
    EXPECT_GT(bench.pacer.progress(), 100U);
}

TEST(Pace, AWireThatCannotHealWithinTwoSecondsIsReported) {
    for (const auto& [khz, trouble] : {std::pair{3, Trouble::none}, {2, Trouble::slow_refresh}}) {
        Bench bench(fmt::format("{}\nspeed-khz={}", glow, khz));
        bench.run(8s);
        EXPECT_EQ(bench.report().trouble, trouble) << khz;
    }
}

TEST(Pace, OneStallIsNoTroubleButKeysThatAreScannedLateAsARuleAre) {
    Bench bench("chip='aip1651'\nclk=1\ndio=2");
    bench.run(100ms);
    bench.clock.rest(1min);
    bench.step(0s);
    EXPECT_EQ(bench.report().trouble, Trouble::none);
    bench.clock.rest(150ms);
    bench.step(0s);
    EXPECT_EQ(bench.report().trouble, Trouble::slow_keys);
    bench.run(50ms);
    EXPECT_EQ(bench.report().trouble, Trouble::none);
}

}  // namespace
}  // namespace aipled
