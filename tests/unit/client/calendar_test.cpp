#include "client/rules/calendar.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cstdlib>
#include <ctime>

namespace aipled::client::rules {
namespace {

using namespace std::chrono;
using testing::ElementsAre;
using testing::IsEmpty;
using testing::Pair;

Nanos utc(year_month_day day, Nanos time) {
    return sys_days{day}.time_since_epoch() + time;
}

/// In Berlin, whose summer time of 2030 is from 31 March to 27 October.
class CalendarTest : public testing::Test {
protected:
    CalendarTest() { setenv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3", 1); }
    ~CalendarTest() override {
        unsetenv("TZ");
        tzset();
    }

    Calendar::News step_to(Nanos wall) {
        now_.wall = wall;
        return calendar_.look(now_);
    }

    /// Each entry that fires, and when.
    std::vector<std::pair<std::size_t, Nanos>> pass(Nanos time) {
        std::vector<std::pair<std::size_t, Nanos>> fired;
        const Nanos end = now_.steady + time;
        for (Nanos wait{}; now_.steady < end;) {
            now_.steady += wait;
            const Calendar::News news = step_to(now_.wall + wait);
            EXPECT_THAT(news.missed, IsEmpty());
            for (const std::size_t id : news.due) {
                fired.emplace_back(id, now_.wall);
            }
            wait = news.wait;
        }
        return fired;
    }

    Calendar calendar_;
    Moment now_;
};

TEST_F(CalendarTest, TimesThatSummerTimeSkipsComeInOrderAtTheEndOfTheGap) {
    calendar_.add(0, {{3h}});
    calendar_.add(1, {{2h + 30min}});
    const Nanos change = utc(2030y / March / 31, 1h);
    step_to(change - 5h);
    EXPECT_THAT(pass(30h), ElementsAre(Pair(1, change), Pair(0, change),
                                       Pair(1, change + 23h + 30min), Pair(0, change + 24h)));
}

TEST_F(CalendarTest, ATimeThatComesTwiceFiresTheFirstTime) {
    calendar_.add(0, {{2h + 30min}});
    const Nanos first = utc(2030y / October / 27, 30min);
    step_to(first - 5h);
    EXPECT_THAT(pass(40h), ElementsAre(Pair(0, first), Pair(0, first + 25h)));
}

TEST_F(CalendarTest, DaysAreLocal) {
    calendar_.add(0, {{30min}, 0b1000000});
    step_to(utc(2030y / January / 14, 0h));
    EXPECT_THAT(pass(days{7}), ElementsAre(Pair(0, utc(2030y / January / 18, 23h + 30min))));
}

TEST_F(CalendarTest, AStepForwardFiresNothingAndTellsWhatCameLast) {
    calendar_.add(0, {{22h}});
    calendar_.add(1, {{7h}});
    calendar_.add(2, {{23h}, 0b0000001});
    EXPECT_THAT(step_to(utc(2030y / January / 15, 12h)).missed, ElementsAre(2, 0, 1));
    const Calendar::News news = step_to(utc(2030y / January / 15, 22h + 30min));
    EXPECT_THAT(news.missed, ElementsAre(2, 1, 0));
    EXPECT_THAT(news.due, IsEmpty());
}

TEST_F(CalendarTest, ACorrectionLosesNoTimeAndAStepBackRepeatsNone) {
    calendar_.add(0, {{22h}});
    const Nanos ten = utc(2030y / January / 15, 21h);
    step_to(ten - 500ms);
    EXPECT_THAT(step_to(ten + 500ms).due, ElementsAre(0));
    step_to(ten - 10min);
    EXPECT_THAT(pass(25h), ElementsAre(Pair(0, ten + 24h)));
}

TEST_F(CalendarTest, ANewZoneCountsAsAStep) {
    calendar_.add(0, {{22h}});
    step_to(utc(2030y / January / 15, 14h));
    setenv("TZ", "JST-9", 1);
    EXPECT_THAT(calendar_.look(now_).missed, ElementsAre(0));
}

}  // namespace
}  // namespace aipled::client::rules
