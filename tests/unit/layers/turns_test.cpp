#include <gtest/gtest.h>

#include "screen.hpp"

namespace aipled {
namespace {

Options turn(const std::string& layer, OptionValue length = "auto") {
    return {{"layer", layer}, {"turn", std::move(length)}};
}

std::string next_pictures(Screen& screen, int count) {
    std::string pictures = screen.hex();
    while (--count > 0) {
        pictures += ' ' + screen.next().hex();
    }
    return pictures;
}

TEST(AutoTurn, BeginsAtTheBeginningAndLastsOnePassOrThreeSeconds) {
    Screen screen{dotless(1)};
    screen.text("123", turn("a")).text("7", turn("b", 1100.0)).text("8", turn("c"));
    EXPECT_EQ(screen.wait(), 3s);
    EXPECT_EQ(next_pictures(screen, 12), "7f 06 5b 4f 00 07 7f 06 5b 4f 00 07");
}

TEST(AutoTurn, IsNotCutByAChangeToAnotherLayer) {
    Screen screen{dotless(1)};
    screen.text("45", turn("a")).text("123", turn("b")).pass(1h);
    while (screen.hex() != "06") {
        screen.next();
    }
    screen.next().text("4567", turn("a"));
    EXPECT_EQ(next_pictures(screen, 5), "5b 4f 00 66 6d");
}

TEST(AutoTurn, ComesWholeWhenTheLayerBeforeItGoes) {
    Screen screen{dotless(1)};
    screen.text("123", turn("a")).text("7", turn("b", 100.0)).text("8", turn("c")).pass(1h);
    while (screen.hex() != "07") {
        screen.next();
    }
    EXPECT_EQ(screen.next().hex(), "7f");
    screen.pass(900ms).stack.clear({{"layer", "c"}});
    EXPECT_EQ(next_pictures(screen, 5), "06 5b 4f 00 07");
}

TEST(AutoTurn, LeavesATimerRunning) {
    Screen screen{dotless(2)};
    screen.text("8", turn("a")).show(TimerRequest{20s}, turn("b")).picture();
    EXPECT_EQ(screen.pass(7s).hex(), "06 4f");
}

TEST(Turns, AreWarnedOfWhenTooShortOrBesideAPlainLayer) {
    Screen screen{dotless(2)};
    const auto warning = [&] { return screen.stack.layers(screen.now).at(0).warning; };
    screen.text("123456", turn("a", 1000.0));
    EXPECT_NE(warning().find("--turn auto"), std::string::npos);
    screen.text("123456", turn("a", 9000.0));
    EXPECT_EQ(warning(), "");
    screen.text("1");
    EXPECT_NE(warning().find(R"("main" hides "a")"), std::string::npos);
    screen.text("1", turn("a"));
    EXPECT_NE(warning().find(R"("a" hides "main")"), std::string::npos);
    screen.text("1", {{"width", 1.0}});
    EXPECT_EQ(warning(), "");
    screen.text("1", {{"ttl", 500.0}});
    EXPECT_EQ(warning(), "");
}

}  // namespace
}  // namespace aipled
