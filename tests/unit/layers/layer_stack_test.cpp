#include <gtest/gtest.h>

#include "screen.hpp"

namespace aipled {
namespace {

using Names = std::vector<std::string>;

Options turns(const std::string& layer, double time) {
    return {{"layer", layer}, {"turn", time}};
}

TEST(LayerStack, StartsBlankAndStill) {
    EXPECT_EQ(Screen{dotted()}.hex(), "00 00 00 00");
    EXPECT_EQ(Screen{dotted()}.wait(), Screen::never);
}

TEST(LayerStack, BringsBackWhatWasBeneathUpToDate) {
    Screen screen{dotless()};
    screen.pass(59s).show(ClockRequest{}, {{"zone", "UTC"}});
    screen.text("8", {{"layer", "alert"}, {"priority", 50.0}, {"ttl", 2000.0}});
    EXPECT_EQ(screen.hex(), "7f 00 00 00");
    EXPECT_EQ(screen.wait(), 2s);
    EXPECT_EQ(screen.next().hex(), "3f 3f 3f 06");
}

TEST(LayerStack, DoesNotWakeForWhatCannotBeSeen) {
    Screen screen{dotless()};
    EXPECT_EQ(screen.text("", {{"blink", true}}).wait(), Screen::never);
    screen.text("scrolling", {{"blink", true}})
        .text("1", turns("a", 100))
        .text("2", turns("b", 100));
    EXPECT_EQ(screen.text("top", {{"layer", "top"}, {"priority", 1.0}}).wait(), Screen::never);
}

TEST(LayerStack, RenewsTheTimeToLiveOfALayerShownAgain) {
    Screen screen{dotless()};
    EXPECT_EQ(screen.text("1", {{"ttl", 900.0}}).pass(800ms).text("1", {{"ttl", 900.0}}).wait(),
              900ms);
}

TEST(LayerStack, KeepsAChangingReadingBlinking) {
    Screen screen{dotless(2)};
    screen.text("7", {{"layer", "beneath"}}).show(NumberRequest{1}, {{"blink", true}}).pass(400ms);
    EXPECT_EQ(screen.show(NumberRequest{2}, {{"blink", true}}).wait(), 100ms);
    EXPECT_EQ(screen.next().hex(), "00 00");
}

TEST(LayerStack, LetsOverlappingLayersTakeTurns) {
    Screen screen{dotless(1)};
    screen.text("1", turns("a", 1000)).text("2", turns("b", 2000)).text("3", turns("c", 3000));
    for (const auto& [digit, time] : {std::pair{"4f", 3s}, {"06", 1s}, {"5b", 2s}, {"4f", 3s}}) {
        EXPECT_EQ(screen.hex(), digit);
        EXPECT_EQ(screen.wait(), time);
        screen.next();
    }
}

TEST(LayerStack, KeepsTurnsFairWhileOneLayerIsUpdated) {
    Screen screen{dotless(1)};
    screen.text("1", turns("a", 1000)).text("2", turns("b", 1000)).pass(900ms);
    EXPECT_EQ(screen.text("3", turns("b", 1000)).wait(), 100ms);
    EXPECT_EQ(screen.next().text("4", turns("b", 1000)).hex(), "06");
}

TEST(LayerStack, TakesNoTurnsAcrossRegionsOrPriorities) {
    Screen screen{dotless(2)};
    screen.text("1", {{"turn", 100.0}, {"width", 1.0}});
    screen.text("2", {{"layer", "right"}, {"turn", 100.0}, {"x", 1.0}});
    screen.text("88", {{"layer", "low"}, {"turn", 100.0}, {"priority", -1.0}});
    EXPECT_EQ(screen.hex(), "06 5b");
    EXPECT_EQ(screen.wait(), Screen::never);
}

TEST(LayerStack, KeepsIndicatorsApartFromOtherContent) {
    Screen screen{with_colon()};
    screen.show(IndicatorRequest{"alarm", "blink"}).text("1", {{"priority", 9.0}});
    EXPECT_EQ(screen.picture(), (Picture{{0x06, 0, 0, 0}, 2}));
    EXPECT_EQ(screen.next().picture(), (Picture{{0x06, 0, 0, 0}, 0}));
    screen.next().stack.clear({{"layer", "indicator-alarm"}});
    EXPECT_EQ(screen.picture().indicators, 0U);
}

TEST(LayerStack, LetsAnIndicatorOverrideTheColonAndItsBit) {
    Screen screen{with_colon()};
    screen.show(IndicatorRequest{"colon", "off"}).text("11:11", {{"priority", 9.0}});
    EXPECT_EQ(screen.picture(), (Picture{{0x06, 0x06, 0x06, 0x06}, 0}));
    screen.show(IndicatorRequest{"Colon", "on"}).text("1111");
    EXPECT_EQ(screen.picture(), (Picture{{0x06, 0x86, 0x06, 0x06}, 1}));
}

TEST(LayerStack, ChangesNothingWhenItRefuses) {
    Screen screen{with_colon()};
    screen.text("1");
    const std::vector<Options> bad{{{"x", 4.0}},           {{"x", 1.0}, {"width", 4.0}},
                                   {{"width", 0.0}},       {{"y", 1.0}},
                                   {{"priority", 0x1p31}}, {{"ttl", 0.0}},
                                   {{"turn", 1.0}},        {{"tie", true}, {"persist", true}},
                                   {{"layer", ""}},        {{"layer", "a\nb"}},
                                   {{"speed", 1e6}},       {{"font", "/etc/passwd"}}};
    for (const auto& options : bad) {
        EXPECT_EQ(screen.refusal(TextRequest{"2"}, options), invalid) << options.begin()->first;
    }
    EXPECT_EQ(screen.refusal(TextRequest{"2"}, {{"decimals", 1.0}}), unknown);
    EXPECT_EQ(screen.refusal(IndicatorRequest{"alarm", "on"}, {{"x", 0.0}}), unknown);
    EXPECT_EQ(screen.refusal(IndicatorRequest{"alarm", "dim"}), invalid);
    EXPECT_EQ(screen.refusal(IndicatorRequest{"bell", "on"}), invalid);
    EXPECT_THROW(screen.stack.clear({{"al", true}}), Refusal);
    EXPECT_THROW(screen.stack.clear({{"all", true}, {"layer", "main"}}), Refusal);
    EXPECT_EQ(screen.picture(), (Picture{{0x06, 0, 0, 0}, 0}));
}

TEST(LayerStack, HoldsSixtyFourLayers) {
    Screen screen{dotless()};
    for (int n = 0; n < 64; ++n) {
        screen.text("1", {{"layer", std::to_string(n)}, {"ttl", 1000.0}});
    }
    EXPECT_EQ(screen.refusal(TextRequest{"2"}), too_much);
    EXPECT_EQ(screen.refusal(TextRequest{"2"}, {{"layer", "0"}}), std::nullopt);
    EXPECT_EQ(screen.pass(1s).refusal(TextRequest{"2"}), std::nullopt);
}

TEST(LayerStack, TellsWhoHoldsWhat) {
    Screen screen{matrix(8, 8)};
    screen.show(BarRequest{5}, {{"layer", "bar"}, {"priority", 3.0}, {"ttl", 500.0}, {"tie", true}},
                ":1.7");
    screen.show(NumberRequest{1}, {{"x", 1.0}, {"y", 2.0}, {"height", 5.0}, {"persist", true}});
    const auto layers = screen.stack.layers(screen.pass(100ms).now);
    ASSERT_EQ(layers.size(), 2U);
    const auto& top = layers[0];
    EXPECT_EQ(std::tie(top.name, top.content, top.priority, top.owner, top.time_to_live),
              std::make_tuple("bar", "bar", 3, ":1.7", 400ms));
    EXPECT_TRUE(top.tied && top.visible && !top.persist);
    const auto& low = layers[1];
    EXPECT_EQ(std::tie(low.content, low.x, low.y, low.width, low.height),
              std::make_tuple("number", 1U, 2U, 7U, 5U));
    EXPECT_TRUE(!low.tied && !low.visible && low.persist && !low.time_to_live);
    EXPECT_EQ(screen.stack.tied_owners(), Names{":1.7"});
}

TEST(LayerStack, ChangesItsSavedRevisionOnlyWithWhatIsSaved) {
    Screen screen{dotless()};
    auto revision = screen.stack.saved_revision();
    const auto changed = [&] {
        screen.pass(2s).picture();
        return std::exchange(revision, screen.stack.saved_revision()) !=
               screen.stack.saved_revision();
    };
    const auto after = [&](const std::string& text, Options options) {
        screen.text(text, std::move(options));
        return changed();
    };
    EXPECT_FALSE(after("1", {}));
    EXPECT_TRUE(after("1", {{"persist", true}}));
    EXPECT_FALSE(after("1", {{"persist", true}}));
    EXPECT_TRUE(after("2", {{"persist", true}}));
    EXPECT_TRUE(after("3", {{"persist", true}, {"layer", "b"}, {"ttl", 5000.0}}));
    EXPECT_TRUE(after("2", {{"persist", true}})) << "the order has changed";
    EXPECT_TRUE(changed()) << "b has expired";
    EXPECT_TRUE(after("2", {}));
    EXPECT_TRUE(screen.stack.saved().empty());
}

TEST(LayerStack, RunsTimersAndTimesToLiveOnAcrossARestart) {
    Screen before{dotless()};
    before.show(TimerRequest{60s}, {{"persist", true}});
    before.show(TimerRequest{1s}, {{"persist", true}, {"layer", "over"}, {"priority", -1.0}});
    before.text("1", {{"persist", true}, {"layer", "stale"}, {"ttl", 5000.0}});
    Screen after{dotless()};
    after.now = {3s, before.now.wall + 20s};
    for (const auto& layer : before.stack.saved()) {
        after.stack.restore(layer, after.now);
    }
    EXPECT_EQ(after.finished(), Names{});
    EXPECT_EQ(after.hex(), "3f 3f 66 3f");
    EXPECT_EQ(after.pass(40s).finished(), Names{"main"});
}

TEST(LayerStack, CorrectsARestoredTimerOnceTheSystemClockIsSet) {
    Screen before{dotless()};
    before.show(TimerRequest{60s}, {{"persist", true}});
    Screen after{dotless()};
    after.now = {3s, 3s, false};
    after.stack.restore(before.stack.saved().at(0), after.now);
    EXPECT_EQ(after.hex(), "3f 06 3f 3f");
    after.now = {4s, before.now.wall + 20s};
    EXPECT_EQ(after.hex(), "3f 3f 66 3f");
}

TEST(LayerStack, CountsTheTimeOffOfABoardThatBootsWithItsLastTimeAndIsSteppedLater) {
    Screen before{dotless()};
    before.text("1", {{"persist", true}, {"ttl", 3'600'000.0}});
    before.text("2", {{"persist", true}, {"ttl", 7'200'000.0}, {"layer", "longer"}});
    // The time that a board keeps for its next boot may be older than the layers.
    for (const Nanos since_shown : {10s, -50s}) {
        Screen after{dotless()};
        after.now = {20s, before.now.wall + since_shown};
        for (const auto& layer : before.stack.saved()) {
            after.stack.restore(layer, after.now);
        }
        EXPECT_EQ(after.pass(5s).hex(), "5b 00 00 00");
        after.now.wall = before.now.wall + 90min;
        EXPECT_EQ(after.wait(), 30min);
        EXPECT_EQ(after.stack.saved().size(), 1U);
        after.now.wall += 1h;
        EXPECT_EQ(after.wait(), 30min) << "only the first step is time off";
    }
}

TEST(LayerStack, LetsADormantLayerExpireOrBeReplaced) {
    Screen screen{dotless()};
    screen.show(FrameRequest{Frame(4, 1)}, {{"persist", true}, {"ttl", 900.0}, {"layer", "a"}});
    screen.show(FrameRequest{Frame(4, 2)}, {{"persist", true}});
    EXPECT_EQ(screen.stack.refit(dotless(2), std::make_shared<Fonts>(), ""), Names{});
    EXPECT_EQ(screen.hex(), "00 00");
    EXPECT_EQ(screen.wait(), 900ms);
    EXPECT_EQ(screen.next().hex(), "00 00");
    EXPECT_EQ(screen.stack.saved().size(), 1U);
    EXPECT_EQ(screen.text("1").hex(), "06 00");
    EXPECT_TRUE(screen.stack.saved().empty());
}

TEST(LayerStack, SignalsNoEndOfATimerThatPassedWhileItWasDormant) {
    Screen screen{dotless(8)};
    screen.show(TimerRequest{60s}, {{"persist", true}, {"x", 4.0}});
    screen.stack.refit(dotless(), std::make_shared<Fonts>(), "");
    EXPECT_EQ(screen.pass(1h).finished(), Names{});
    screen.stack.refit(dotless(8), std::make_shared<Fonts>(), "");
    EXPECT_EQ(screen.finished(), Names{});
    EXPECT_EQ(screen.hex(), "00 00 00 00 3f 3f 3f 3f");
}

TEST(LayerStack, SavesANewStartAfterAStepOfTheSystemClock) {
    Screen screen{dotless()};
    const auto revision =
        screen.show(TimerRequest{60s}, {{"persist", true}}).stack.saved_revision();
    screen.now.wall += 1h;
    screen.picture();
    EXPECT_EQ(screen.stack.saved().at(0).shown_at, screen.now.wall);
    EXPECT_NE(screen.stack.saved_revision(), revision);
}

TEST(LayerStack, KeepsWhatSuitsANewDisplay) {
    Screen screen{dotless()};
    screen.show(FrameRequest{Frame(4)}, {{"layer", "raw"}});
    screen.show(TimerRequest{9s}, {{"tie", true}}, ":1.7").pass(2s);
    EXPECT_EQ(screen.stack.refit(dotted(5), std::make_shared<Fonts>(), ""), Names{"raw"});
    EXPECT_EQ(screen.hex(), "00 3f bf 3f 07");
    EXPECT_EQ(screen.stack.tied_owners(), Names{":1.7"});
}

}  // namespace
}  // namespace aipled
