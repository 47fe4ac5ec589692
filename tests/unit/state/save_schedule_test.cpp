#include "state/save_schedule.hpp"

#include <gtest/gtest.h>

#include <vector>

namespace aipled {
namespace {

using namespace std::chrono_literals;

struct Card {
    /// Lets time pass in steps of 100 ms, with a program that changes each of `streams` each
    /// `period`.
    void pass(Nanos time, const std::vector<std::string>& streams = {}, Nanos period = 100ms) {
        for (const Nanos end = now + time; now < end; now += 100ms) {
            for (std::size_t n = 0; n < streams.size(); ++n) {
                if ((now + n * 700ms) % period == 0ms) {
                    schedule.note_change(streams[n], now);
                }
            }
            if (schedule.due().value_or(Nanos::max()) <= now) {
                schedule.note_save(now);
                saves.push_back(now);
            }
        }
    }

    SaveSchedule schedule;
    Nanos now = 10s;
    std::vector<Nanos> saves;
};

TEST(SaveSchedule, SavesALoneChangeAtOnceAndThenRests) {
    Card card;
    card.schedule.note_change("oven layers", card.now);
    card.pass(1h);
    EXPECT_EQ(card.saves, std::vector<Nanos>{10'500ms});
}

TEST(SaveSchedule, SavesEachOfAPersonsChangesWithinThreeSecondsOfQuietBesideAStream) {
    Card card;
    card.pass(1h, {"sign layers"});
    for (int bout = 0; bout < 9; ++bout) {
        for (int change = 0; change < 5; ++change) {
            card.pass(700ms, {"sign layers"});
            card.schedule.note_change("oven brightness", card.now);
        }
        const Nanos last = card.now;
        card.pass(3100ms, {"sign layers"});
        EXPECT_GE(card.saves.back(), last) << bout;
    }
}

TEST(SaveSchedule, SavesStreamsOfAnyPaceAboutOnceAMinute) {
    for (const Nanos period : {100ms, 1000ms, 2900ms, 5000ms, 10'000ms, 30'000ms}) {
        Card card;
        card.pass(10h, {"a layers", "b layers", "c brightness"}, period);
        EXPECT_GE(card.saves.size(), 570U) << period.count();
        EXPECT_LE(card.saves.size(), 660U) << period.count();
    }
}

}  // namespace
}  // namespace aipled
