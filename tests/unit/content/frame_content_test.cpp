#include <gtest/gtest.h>

#include "screen.hpp"

namespace aipled {
namespace {

AnimationRequest film(std::size_t frames, std::size_t bytes) {
    return {std::vector<AnimationRequest::Step>(frames, {Frame(bytes), 10ms})};
}

TEST(RawFrame, MustBeTheSizeOfItsRegion) {
    Screen screen{matrix(3, 2)};
    EXPECT_EQ(screen.refusal(FrameRequest{Frame(5)}), invalid);
    EXPECT_EQ(screen.refusal(FrameRequest{Frame(6)}, {{"x", 1.0}}), invalid);
    EXPECT_EQ(screen.show(FrameRequest{{1, 2}}, {{"x", 1.0}, {"y", 1.0}}).hex(),
              "00 00 00 00 01 02");
}

TEST(RawFrame, KeepsOnlyFittedSegments) {
    EXPECT_EQ(Screen{digits({0x7f, 0xff})}.show(FrameRequest{{0xff, 0xff}}).hex(), "7f ff");
}

TEST(RawFrame, LightsTheColonOnlyWhereBit7StandsForIt) {
    const FrameRequest dots{{0x80, 0x80, 0x80, 0x80}};
    EXPECT_EQ(Screen{with_colon()}.show(dots).picture(), (Picture{{0, 0x80, 0, 0}, 1}));
    EXPECT_EQ(Screen{with_colon(dotted())}.show(dots).picture(), (Picture{dots.frame, 0}));
}

TEST(Animation, ShowsEachFrameForItsTime) {
    Screen screen{dotted(1)};
    screen.show(AnimationRequest{{{{1}, 100ms}, {{2}, 30ms}, {{2}, 20ms}}});
    EXPECT_EQ(screen.pass(1ns).wait(), 100ms - 1ns);
    EXPECT_EQ(screen.next().hex(), "02");
    EXPECT_EQ(screen.wait(), 50ms);
    EXPECT_EQ(screen.next().hex(), "01");
}

TEST(Animation, StaysOnItsLastFrameAfterItsRepeats) {
    Screen screen{dotted(1)};
    screen.show(AnimationRequest{{{{1}, 100ms}, {{2}, 100ms}}}, {{"repeat", 2.0}});
    EXPECT_EQ(screen.pass(200ms).hex(), "01");
    EXPECT_EQ(screen.next().wait(), 100ms) << "until it has finished";
    EXPECT_EQ(screen.next().wait(), Screen::never);
    EXPECT_EQ(screen.pass(100ms).hex(), "02");
}

TEST(Animation, HasAFloorUnderItsFrameTimes) {
    EXPECT_EQ(Screen{dotted(1)}.show(AnimationRequest{{{{1}, 0ms}, {{2}, 1ms}}}).wait(), 10ms);
}

TEST(Animation, OfOnePictureIsStill) {
    EXPECT_EQ(Screen{dotted()}.show(film(500, 4)).wait(), Screen::never);
}

TEST(Animation, HasLimits) {
    Screen screen{dotted()};
    EXPECT_EQ(screen.refusal(film(0, 4)), invalid);
    EXPECT_EQ(screen.refusal(film(2, 3)), invalid);
    EXPECT_EQ(screen.refusal(AnimationRequest{{{Frame(4), milliseconds::max()}}}), invalid);
    EXPECT_EQ(screen.refusal(film(4096, 4)), std::nullopt);
    EXPECT_EQ(screen.refusal(film(4097, 4)), too_much);

    Screen large{matrix(64, 64)};
    EXPECT_EQ(large.refusal(film(1025, 4096)), too_much);
    EXPECT_EQ(large.refusal(film(1024, 4096)), std::nullopt);
    EXPECT_EQ(large.refusal(film(1024, 4096)), std::nullopt);
    EXPECT_EQ(large.refusal(film(1024, 4096), {{"layer", "second"}}), too_much);
}

}  // namespace
}  // namespace aipled
