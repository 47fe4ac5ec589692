#include <gtest/gtest.h>

#include "screen.hpp"

namespace aipled {
namespace {

using Names = std::vector<std::string>;

std::string reading(const std::string& text, const Surface& surface = dotted()) {
    return Screen{surface}.text(text, {{"align", "right"}}).hex();
}

TEST(Timer, CountsDownAndShowsZeroOnlyAtItsEnd) {
    Screen screen{dotted()};
    EXPECT_EQ(screen.show(TimerRequest{60'500ms}).hex(), reading("01.01"));
    EXPECT_EQ(screen.wait(), 500ms);
    EXPECT_EQ(screen.pass(60'500ms - 1ns).hex(), reading("00.01"));
    EXPECT_EQ(screen.finished(), Names{});
    EXPECT_EQ(screen.next().finished(), Names{"main"});
    EXPECT_EQ(screen.hex(), reading("00.00"));
    EXPECT_EQ(screen.wait(), Screen::never);
    EXPECT_EQ(screen.pass(1s).finished(), Names{});
}

TEST(Timer, CountsUpToItsDurationOrForEver) {
    Screen screen{dotted()};
    EXPECT_EQ(screen.show(TimerRequest{2s}, {{"up", true}}).pass(999ms).hex(), reading("00.00"));
    EXPECT_EQ(screen.pass(1h).finished(), Names{"main"});
    EXPECT_EQ(screen.hex(), reading("00.02"));
    EXPECT_EQ(screen.show(TimerRequest{0s}, {{"up", true}}).pass(61s).finished(), Names{});
    EXPECT_EQ(screen.hex(), reading("01.01"));
}

TEST(Timer, TakesACoarserFormWhereItDoesNotFit) {
    EXPECT_EQ(Screen{dotted(6)}.show(TimerRequest{65min}).hex(), reading("1.05.00", dotted(6)));
    EXPECT_EQ(Screen{dotted(2)}.show(TimerRequest{45s}).hex(), reading("45", dotted(2)));
    Screen screen{dotted()};
    EXPECT_EQ(screen.show(TimerRequest{65min + 10s}).hex(), reading("1h05"));
    EXPECT_EQ(screen.wait(), 11s);
    EXPECT_EQ(screen.show(TimerRequest{1h}).next().hex(), reading("59.59"));
    EXPECT_EQ(screen.show(TimerRequest{0s}, {{"up", true}}).pass(10h + 1min).hex(), reading("10h"));
    EXPECT_EQ(screen.wait(), 59min);
}

TEST(Timer, BlinksItsColonUntilItEnds) {
    Screen screen{with_colon()};
    EXPECT_EQ(screen.show(TimerRequest{1s}, {{"blink-colon", true}}).hex(), "3f bf 3f 06");
    EXPECT_EQ(screen.next().hex(), "3f 3f 3f 06");
    EXPECT_EQ(screen.next().hex(), "3f bf 3f 3f");
    EXPECT_EQ(screen.wait(), Screen::never);
}

TEST(Timer, EndsOnTimeWhileHidden) {
    Screen screen{dotted()};
    screen.show(TimerRequest{90s}, {{"layer", "tea"}}).text("HI");
    EXPECT_EQ(screen.wait(), 90s);
    EXPECT_EQ(screen.next().finished(), Names{"tea"});
}

TEST(Timer, SignalsOnlyIfItsLayerLivedToTheEnd) {
    Screen screen{dotted()};
    EXPECT_EQ(screen.show(TimerRequest{2s}, {{"ttl", 2000.0}}).pass(5s).finished(), Names{"main"});
    EXPECT_EQ(screen.show(TimerRequest{2s}, {{"ttl", 1999.0}}).pass(5s).finished(), Names{});
    EXPECT_EQ(screen.show(TimerRequest{2s}).pass(2s).text("late").finished(), Names{"main"});
}

TEST(Timer, StartsAnewWhenShownAgain) {
    Screen screen{dotted()};
    EXPECT_EQ(screen.show(TimerRequest{9s}).pass(5s).show(TimerRequest{9s}).hex(),
              reading("00.09"));
}

TEST(Timer, IgnoresAStepOfTheSystemClock) {
    Screen screen{dotted()};
    screen.show(TimerRequest{9s}).now.wall += 1h;
    EXPECT_EQ(screen.hex(), reading("00.09"));
}

TEST(Timer, HasALengthLimit) {
    Screen screen{dotted()};
    EXPECT_EQ(screen.refusal(TimerRequest{max_duration}), std::nullopt);
    EXPECT_EQ(screen.refusal(TimerRequest{max_duration + 1ms}), too_much);
    EXPECT_EQ(screen.refusal(TimerRequest{-1ms}), too_much);
}

}  // namespace
}  // namespace aipled
