#include "sim/key_schedule.hpp"

#include <gtest/gtest.h>

namespace aipled::sim {
namespace {

using namespace std::chrono_literals;

constexpr KeyMatrix seven{.columns = {"KS", 7}};

int changes(const KeySchedule& keys, Nanos from, Nanos to) {
    int count = 0;
    for (Nanos time = from; time < to; time += 50us) {
        count += keys.first_closed_at(time) != keys.first_closed_at(time + 50us) ? 1 : 0;
    }
    return count;
}

TEST(KeySchedule, MakesAPressWaitForTheRestAfterTheOneBefore) {
    KeySchedule keys(seven);
    EXPECT_EQ(keys.add(3, 80ms, 0ms, 1s), 1130ms);
    EXPECT_EQ(keys.add(7, 10ms, 0ms, 1s), 1190ms);
    EXPECT_EQ(keys.first_closed_at(1s - 1ns), 0U);
    EXPECT_EQ(keys.first_closed_at(1s), 3U);
    EXPECT_EQ(keys.first_closed_at(1080ms - 1ns), 3U);
    EXPECT_EQ(keys.first_closed_at(1080ms), 0U);
    EXPECT_EQ(keys.first_closed_at(1130ms), 7U);
    EXPECT_EQ(keys.add(1, 10ms, 0ms, 2s), 2060ms);
}

TEST(KeySchedule, HoldsSeveralKeysAtOnceWhereTheChipCanTell) {
    KeySchedule keys({.columns = {"KS", 8}, .rows = {"K", 3}, .several = true});
    EXPECT_EQ(keys.add(24, 80ms, 0ms, 0s), 130ms);
    EXPECT_EQ(keys.add(1, 10ms, 0ms, 0s), 60ms);
    EXPECT_EQ(keys.add(1, 10ms, 0ms, 0s), 120ms);
    EXPECT_EQ(keys.closed_at(5ms), 0x800001U);
    EXPECT_EQ(keys.closed_at(20ms), 0x800000U);
}

TEST(KeySchedule, ChattersOnlyAsItClosesAndAsItOpens) {
    KeySchedule keys(seven);
    EXPECT_EQ(keys.add(2, 80ms, 5ms, 0s), 140ms);
    EXPECT_GT(changes(keys, 0ms, 5ms), 3);
    EXPECT_EQ(keys.first_closed_at(5ms), 2U);
    EXPECT_EQ(changes(keys, 5ms, 84'950us), 0);
    EXPECT_GT(changes(keys, 85ms, 90ms), 3);
    EXPECT_EQ(keys.first_closed_at(90ms), 0U);
    EXPECT_EQ(changes(keys, 90ms, 140ms), 0);
}

TEST(KeySchedule, RefusesAPressWhile64AreWaiting) {
    KeySchedule keys(seven);
    for (int count = 0; count < 64; ++count) {
        ASSERT_TRUE(keys.add(1, 50ms, 0ms, 0s));
    }
    EXPECT_FALSE(keys.add(1, 50ms, 0ms, 99ms));
    EXPECT_TRUE(keys.add(1, 50ms, 0ms, 100ms));
}

TEST(KeySchedule, RefusesAKeyThatDoesNotExist) {
    KeySchedule keys(seven);
    EXPECT_THROW(keys.add(0, 50ms, 0ms, 0s), std::out_of_range);
    EXPECT_THROW(keys.add(8, 50ms, 0ms, 0s), std::out_of_range);
}

}  // namespace
}  // namespace aipled::sim
