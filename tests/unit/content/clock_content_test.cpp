#include <gtest/gtest.h>

#include <cstdlib>

#include "screen.hpp"

namespace aipled {
namespace {

/// 2024-03-31 01:00 UTC, when Europe went to summer time.
constexpr std::chrono::seconds spring{1'711'846'800};
/// 2024-10-27 01:00 UTC, when it went back.
constexpr std::chrono::seconds autumn{1'729'990'800};

Screen clock_at(Nanos wall, const std::string& format, const std::string& zone,
                const Surface& surface = dotted()) {
    Screen screen{surface};
    screen.now.wall = wall;
    screen.show(ClockRequest{format}, {{"zone", zone}});
    return screen;
}

std::string like(const std::string& text, const Surface& surface = dotted()) {
    return Screen{surface}.text(text, {{"align", "right"}}).hex();
}

TEST(ClockContent, ShowsAnUnpaddedHourInItsPlace) {
    for (const char* format : {"%-H:%M", "%k:%M"}) {
        EXPECT_EQ(clock_at(5min, format, "UTC", with_colon()).picture(),
                  (Picture{{0x00, 0xbf, 0x3f, 0x6d}, 1}));
        EXPECT_EQ(clock_at(5min, format, "UTC", dotted()).hex(), "00 bf 3f 6d");
        EXPECT_EQ(clock_at(5min, format, "UTC", dotless()).hex(), "00 3f 3f 6d");
    }
}

TEST(ClockContent, MovesToTheColonOfAWiderBoard) {
    EXPECT_EQ(clock_at(5min, "", "UTC", with_colon(dotted(6))).picture(),
              (Picture{{0x3f, 0x3f, 0x3f, 0x6d, 0, 0}, 1}));
}

TEST(ClockContent, DropsADotWithNoLedRatherThanScroll) {
    EXPECT_EQ(clock_at(5min, "%H.%M", "UTC", dotless()).hex(), "3f 3f 3f 6d");
}

TEST(ClockContent, ScrollsWhenItDoesNotFit) {
    EXPECT_EQ(clock_at(0s, "%B", "UTC").next().hex(), like("anua"));
}

TEST(ClockContent, ShownOnceStaysForAWholePass) {
    Screen screen{dotted()};
    screen.show(ClockRequest{"%A %B"}, {{"zone", "UTC"}, {"once", true}});
    EXPECT_EQ(screen.hex(), like("Mond"));
    EXPECT_EQ(screen.pass(500ms + 10 * 250ms).hex(), like("uary"));
    EXPECT_EQ(screen.pass(3 * 250ms).hex(), like("y   "));
    EXPECT_EQ(screen.pass(2 * 250ms).wait(), Screen::never);
}

TEST(ClockContent, WakesOnlyWhenThePictureChanges) {
    const Nanos time = spring + 12s + 345ms;
    EXPECT_EQ(clock_at(time, "%H:%M", "UTC").wait(), 47s + 655ms);
    EXPECT_EQ(clock_at(time, "%M:%S", "UTC").wait(), 655ms);
    EXPECT_EQ(clock_at(spring, "%H", "Asia/Kathmandu").wait(), 15min);
    EXPECT_EQ(clock_at(spring, "%d", "Asia/Kolkata").wait(), 17h + 30min);
    EXPECT_EQ(clock_at(autumn - 3h, "%d", "Europe/Paris").wait(), 25h);
}

TEST(ClockContent, DoesNotWakeForCoveredSeconds) {
    auto screen = clock_at(spring, "%T", "UTC", dotted(6));
    EXPECT_EQ(screen.text("°C", {{"layer", "unit"}, {"x", 4.0}}).wait(), 60s);
}

TEST(ClockContent, FollowsSummerTime) {
    auto forward = clock_at(spring - 1s, "", "Europe/Paris");
    EXPECT_EQ(forward.hex(), like("01.59"));
    EXPECT_EQ(forward.wait(), 1s);
    EXPECT_EQ(forward.next().hex(), like("03.00"));
    EXPECT_EQ(clock_at(autumn - 1s, "", "Europe/Paris").next().hex(), like("02.00"));
    EXPECT_EQ(clock_at(autumn - 1h, "%H", "Europe/Paris").wait(), 2h);
    // The Chatham Islands went from 02:45 to 03:45 on 2024-09-29.
    EXPECT_EQ(clock_at(1'727'532'000s - 45min, "%H", "Pacific/Chatham").wait(), 45min);
}

TEST(ClockContent, KnowsTheDateAndOffsetOfItsZone) {
    EXPECT_EQ(clock_at(spring, "%a %j %F %z %Z %s", "america/st_johns", matrix(300, 8)).art(),
              Screen{matrix(300, 8)}
                  .text("Sat 090 2024-03-30 -0230 NDT 1711846800", {{"align", "center"}})
                  .art());
}

TEST(ClockContent, FollowsAStepOfTheSystemClock) {
    auto screen = clock_at(spring, "", "UTC");
    screen.now.wall -= 30min + 10s;
    EXPECT_EQ(screen.hex(), like("00.29"));
    EXPECT_EQ(screen.wait(), 10s);
}

TEST(ClockContent, FollowsTheSystemsZoneWhenItChanges) {
    auto screen = clock_at(spring, "", "");
    setenv("TZ", "Asia/Tokyo", 1);
    EXPECT_EQ(screen.hex(), like("10.00"));
    setenv("TZ", "ODD-0:10:15", 1);
    EXPECT_EQ(screen.hex(), like("01.10"));
    EXPECT_EQ(screen.wait(), 45s);
    unsetenv("TZ");
}

TEST(ClockContent, BlinksItsColonInTheSecondHalfOfEachSecond) {
    Screen screen{with_colon()};
    screen.pass(100ms).show(ClockRequest{}, {{"zone", "UTC"}, {"blink-colon", true}});
    EXPECT_EQ(screen.picture(), (Picture{{0x3f, 0xbf, 0x3f, 0x3f}, 1}));
    EXPECT_EQ(screen.wait(), 400ms);
    EXPECT_EQ(screen.next().picture(), (Picture{{0x3f, 0x3f, 0x3f, 0x3f}, 0}));
}

TEST(ClockContent, DoesNotWakeToBlinkAColonThatHasNoLed) {
    EXPECT_EQ(
        Screen{dotless()}.show(ClockRequest{}, {{"zone", "UTC"}, {"blink-colon", true}}).wait(),
        60s);
}

TEST(ClockContent, ShowsDashesUntilTheTimeIsSet) {
    auto screen = clock_at(5min, "%-H:%M", "UTC", with_colon());
    screen.now.wall_is_set = false;
    EXPECT_EQ(screen.picture(), (Picture{{0x40, 0xc0, 0x40, 0x40}, 1}));
    EXPECT_EQ(screen.wait(), Screen::never);
    screen.now.wall_is_set = true;
    EXPECT_EQ(screen.hex(), "00 bf 3f 6d");
}

Screen marking(const char* pm, const Surface& surface, Nanos wall) {
    Screen screen{surface};
    screen.now.wall = wall;
    screen.show(ClockRequest{"%-I:%M"}, {{"zone", "UTC"}, {"pm", pm}});
    return screen;
}

TEST(ClockContent, LightsItsLastDotFromNoonToMidnight) {
    EXPECT_EQ(marking("dot", dotted(), 1h + 50min).hex(), "00 86 6d 3f");
    EXPECT_EQ(marking("dot", dotted(), 13h + 50min).hex(), "00 86 6d bf");
    EXPECT_EQ(marking("dot", dotted(), 12h - 1s).next().hex(), "06 db 3f bf");
    EXPECT_EQ(marking("dot", dotted(), 24h - 1s).next().hex(), "06 db 3f 3f");
    EXPECT_EQ(marking("dot", matrix(32, 8), 1h).picture().frame.back(), 0);
    EXPECT_EQ(marking("dot", matrix(32, 8), 13h).picture().frame.back(), 255);
}

TEST(ClockContent, LightsAnIndicatorInTheAfternoonWhileItIsSeen) {
    EXPECT_EQ(marking("alarm", with_colon(), 1h).picture().indicators, 1U);
    auto screen = marking("Alarm", with_colon(), 13h);
    EXPECT_EQ(screen.picture().indicators, 3U);
    EXPECT_EQ(screen.show(IndicatorRequest{"alarm", "off"}).picture().indicators, 1U);
    EXPECT_EQ(
        marking("alarm", with_colon(), 13h).text("", {{"layer", "over"}}).picture().indicators, 0U);
}

TEST(ClockContent, RefusesAnAfternoonMarkThatHasNoLed) {
    Screen screen{with_colon()};
    EXPECT_EQ(screen.refusal(ClockRequest{}, {{"pm", "dot"}}), invalid);
    EXPECT_EQ(screen.refusal(ClockRequest{}, {{"pm", "bell"}}), invalid);
}

TEST(ClockContent, TakesOnlyHarmlessFormats) {
    Screen screen{dotted()};
    for (const char* format : {"%999999999Y", "%10H", "%", "%-", "%Q", "%E*S", "%\xff"}) {
        EXPECT_EQ(screen.refusal(ClockRequest{format}), invalid) << format;
    }
    EXPECT_EQ(screen.refusal(ClockRequest{std::string(257, 'x')}), too_much);
    EXPECT_EQ(screen.refusal(ClockRequest{"%c%c%c%c%c%c%c%c%c%c%c"}), too_much);
    EXPECT_EQ(clock_at(5min, "%n%M%%", "UTC").hex(), like(" 05%"));
}

TEST(ClockContent, TakesOnlyListedZones) {
    Screen screen{dotted()};
    for (const char* zone :
         {"Mars/Base", "/usr/share/zoneinfo/UTC", "../zoneinfo/UTC", "./UTC", "Europe",
          "Europe//Paris", "localtime", "Fixed/UTC+01:00:00", "zone.tab"}) {
        EXPECT_EQ(screen.refusal(ClockRequest{}, {{"zone", zone}}), invalid) << zone;
    }
}

}  // namespace
}  // namespace aipled
