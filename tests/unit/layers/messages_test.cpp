#include <gtest/gtest.h>

#include <rapidcheck.h>

#include <algorithm>
#include <map>

#include "pick.hpp"
#include "screen.hpp"

namespace aipled {
namespace {

using Names = std::vector<std::string>;

Options once(const std::string& layer, Options more = {}) {
    more.insert({{"layer", layer}, {"once", true}});
    return more;
}

/// Each picture from now until the display is still.
Names film(Screen& screen) {
    Names pictures{screen.hex()};
    while (screen.wait() != Screen::never && pictures.size() < 100) {
        if (screen.next().hex() != pictures.back()) {
            pictures.push_back(screen.hex());
        }
    }
    return pictures;
}

TEST(Message, ScrollsOutOnceAndGivesTheDisplayBack) {
    Screen screen{dotless(2)};
    screen.text("8").text("123", once("door"));
    EXPECT_EQ(film(screen), (Names{"06 5b", "5b 4f", "4f 00", "00 00", "7f 00"}));
    EXPECT_EQ(screen.finished(), Names{"door"});
}

TEST(Message, ThatIsStillStaysThreeSecondsAndAnAnimationPlaysItsPasses) {
    Screen screen{dotless(1)};
    EXPECT_EQ(screen.text("1", once("a")).wait(), 3s);
    screen.next().show(AnimationRequest{{{{1}, 50ms}, {{2}, 70ms}}}, once("b", {{"repeat", 2.0}}));
    const Nanos start = screen.now.steady;
    EXPECT_EQ(film(screen), (Names{"01", "02", "01", "02", "00"}));
    EXPECT_EQ(screen.now.steady - start, 240ms);
}

TEST(Message, ComesAboveNewerLayersOfItsPriorityAndBelowOlderMessages) {
    Screen screen{dotless(1)};
    screen.text("1", once("a")).text("2", once("b")).text("3", once("c")).text("8");
    EXPECT_EQ(film(screen), (Names{"06", "5b", "4f", "7f"}));
}

TEST(Message, ThatIsCoveredKeepsItsWholePassesAndStartsTheBrokenOneAgain) {
    Screen screen{dotless(1)};
    screen.show(AnimationRequest{{{{1}, 50ms}, {{2}, 50ms}}}, once("a", {{"repeat", 2.0}}))
        .picture();
    screen.pass(160ms).text("8", {{"priority", 1.0}, {"ttl", 9000.0}});
    EXPECT_EQ(film(screen), (Names{"7f", "01", "02", "00"}));
}

TEST(Message, EndsWithItsTimeToLiveUnseenAndATimerRunsOnUnseen) {
    Screen screen{dotless()};
    screen.text("8", {{"priority", 1.0}}).text("1", once("a", {{"ttl", 500.0}}));
    screen.show(TimerRequest{1s}, once("b")).stack.take_changes();
    film(screen);
    using enum LayerChange::Type;
    EXPECT_EQ(screen.stack.take_changes(),
              (std::vector<LayerChange>{{"a", expired}, {"b", finished, "", true}}));
    EXPECT_EQ(screen.stack.layers(screen.now).size(), 1U);
}

TEST(Message, IsRefusedWithWhatNeverEndsAndPastTheQueuesLimit) {
    Screen screen{dotless()};
    for (const Options& more :
         {Options{{"repeat", 0.0}}, {{"turn", "auto"}}, {{"persist", true}}}) {
        EXPECT_EQ(screen.refusal(TextRequest{"1"}, once("a", more)), invalid);
    }
    EXPECT_EQ(screen.refusal(TimerRequest{}, once("a", {{"up", true}})), invalid);
    for (int n = 0; n < 32; ++n) {
        screen.text("1", once(std::to_string(n)));
    }
    EXPECT_EQ(screen.refusal(TextRequest{"1"}, once("more")), too_much);
    EXPECT_EQ(screen.refusal(TextRequest{"1"}, once("7")), std::nullopt);
    EXPECT_EQ(screen.refusal(TextRequest{"1"}), std::nullopt);
}

TEST(Text, WithARepeatFinishesAndStays) {
    Screen screen{dotless(2)};
    film(screen.text("123", {{"repeat", 1.0}}));
    EXPECT_EQ(screen.finished(), Names{"main"});
    EXPECT_EQ(screen.hex(), "06 5b");
}

TEST(Text, WithARepeatFinishesWhenANewDisplayFitsIt) {
    Screen screen{dotless(2)};
    screen.text("123", {{"repeat", 1.0}}).stack.refit(dotless(), std::make_shared<Fonts>(), "");
    EXPECT_EQ(screen.finished(), Names{"main"});
}

TEST(Text, KeepsItsPlaceWhileOnlyItsNumbersChange) {
    Screen screen{dotless(1)};
    screen.text("P 999 A").pass(1h);
    while (screen.hex() != "73") {
        screen.next();
    }
    EXPECT_EQ(screen.next().next().text("P 1231 A").hex(), "06");
    EXPECT_EQ(screen.next().text("P -4.5 A").hex(), "66");
    EXPECT_EQ(screen.text("P -4.5 U").hex(), "73");
    screen.text("P 12", {{"repeat", 9.0}}).next().next();
    EXPECT_EQ(screen.text("P 13", {{"repeat", 9.0}}).hex(), "73");
}

/// One digit, so that what is seen spells out the messages. Those are of 0 to 7, and covers are 8.
void check_messages() {
    const Frame shapes{0x3f, 0x06, 0x5b, 0x4f, 0x66, 0x6d, 0x7d, 0x07, 0x7f};
    Screen screen{dotless(1)};
    std::map<std::string, std::string> texts;
    Names sent, finished;
    std::string seen;
    const auto look = [&] {
        for (const std::string& layer : screen.finished()) {
            if (texts.contains(layer)) {
                RC_ASSERT(seen.ends_with(texts[layer]));
                finished.push_back(layer);
                seen.clear();
            }
        }
        const auto shape = std::find(shapes.begin(), shapes.end(), screen.picture().frame[0]);
        const auto digit = static_cast<char>('0' + (shape - shapes.begin()));
        if (shape != shapes.end() && !seen.ends_with(digit)) {
            seen += digit;
        }
    };
    const auto run = [&](Nanos time) {
        for (look(); screen.wait() != Screen::never && screen.wait() <= time; look()) {
            time -= screen.wait();
            screen.next();
        }
        screen.pass(time);
        look();
    };
    for (int step = 0; step < 15; ++step) {
        const std::string name = std::to_string(step);
        if (const int call = pick(0, 3); call <= 1) {
            texts[name] = std::string{"01234567"}.substr(pick(0, 5), pick(1, 4));
            screen.text(texts[name], once(name, {{"speed", 1.0 * pick(2, 50)}}));
            sent.push_back(name);
        } else if (call == 2) {
            screen.text(
                "8",
                {{"layer", name}, {"priority", 1.0 * pick(0, 2)}, {"ttl", 1.0 * pick(1, 2000)}});
        } else {
            screen.text("8", once(name, {{"priority", 5.0}}));
        }
        run(milliseconds{pick(0, 1500)});
    }
    run(1h);
    RC_ASSERT(finished == sent);
}

TEST(Message, GetsOneWholePassInOrderWhateverCoversIt) {
    EXPECT_TRUE(rc::check(check_messages));
}

}  // namespace
}  // namespace aipled
