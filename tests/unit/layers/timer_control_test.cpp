#include <gtest/gtest.h>

#include "screen.hpp"

namespace aipled {
namespace {

using enum TimerAction;

Screen& control(Screen& screen, TimerAction action, milliseconds more = {}) {
    screen.stack.control_timer(action, more, {}, screen.now);
    return screen;
}

Nanos left(const Screen& screen) {
    return screen.stack.layers(screen.now).at(0).time_left.value_or(Screen::never);
}

TEST(TimerControl, PausesWithItsColonLitAndResumes) {
    Screen screen{with_colon()};
    screen.show(TimerRequest{10s}, {{"blink-colon", true}}).pass(2700ms);
    EXPECT_EQ(control(screen, TimerAction::pause).wait(), Screen::never);
    EXPECT_EQ(screen.pass(1h).picture(), (Picture{{0x3f, 0xbf, 0x3f, 0x7f}, 1}));
    EXPECT_EQ(left(control(screen, TimerAction::pause)), 7300ms);
    EXPECT_EQ(left(control(screen, toggle).pass(1s)), 6300ms);
    EXPECT_EQ(control(screen, resume).pass(6299ms).finished().size(), 0U);
    EXPECT_EQ(screen.pass(1ms).finished().size(), 1U);
}

TEST(TimerControl, AddsToWhatIsLeftAndStartsAnEndedTimerAgain) {
    Screen screen{dotless()};
    screen.show(TimerRequest{10s}).pass(4s);
    EXPECT_EQ(left(control(screen, add, 1min)), 66s);
    EXPECT_EQ(screen.pass(1h).finished().size(), 1U);
    control(screen, toggle);
    EXPECT_EQ(left(control(screen, add, 30s).pass(1s)), 29s);
    EXPECT_EQ(screen.pass(29s).finished().size(), 1U);
}

TEST(TimerControl, RefusesOtherContentAnEndlessTimerAndTooMuch) {
    Screen screen{dotless()};
    EXPECT_THROW(control(screen.text("1"), TimerAction::pause), Refusal);
    EXPECT_THROW(control(screen.show(TimerRequest{}, {{"up", true}}), add, 1s), Refusal);
    EXPECT_THROW(control(screen.show(TimerRequest{5s}), add, milliseconds::max()), Refusal);
    EXPECT_EQ(left(screen), 5s);
}

TEST(TimerControl, IsSavedWhetherPausedOrRunning) {
    Screen before{dotless()};
    const auto left_after_restart = [&] {
        Screen after{dotless()};
        after.now = {3s, before.now.wall + 20s};
        after.stack.restore(before.stack.saved().at(0), after.now);
        return left(after);
    };
    before.show(TimerRequest{60s}, {{"persist", true}}).pass(10s);
    const auto revision = before.stack.saved_revision();
    control(before, TimerAction::pause).pass(1h);
    EXPECT_NE(before.stack.saved_revision(), revision);
    EXPECT_EQ(left_after_restart(), 50s);
    control(control(before, add, 5s), resume).pass(1s);
    EXPECT_EQ(left_after_restart(), 34s);
}

TEST(TimerControl, ResumedBeforeTheSystemClockStepsLosesNoTime) {
    Screen before{dotless()};
    control(before.show(TimerRequest{60s}, {{"persist", true}}).pass(10s), TimerAction::pause);
    Screen after{dotless()};
    after.now = {3s, before.now.wall};
    after.stack.restore(before.stack.saved().at(0), after.now);
    control(after, resume).pass(1s).now.wall += 8h;
    after.picture();
    EXPECT_EQ(left(after), 49s);
    EXPECT_EQ(after.pass(49s).finished(), Names{"main"});
}

}  // namespace
}  // namespace aipled
