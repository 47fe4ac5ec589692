#include "engine/key_decoder.hpp"

#include <gtest/gtest.h>

namespace aipled {
namespace {

using namespace std::chrono_literals;

/// One reading every 10 ms; the events as "press3@10". A digit is a key, or with `several` a set.
std::string decode(const std::string& readings, const KeyTimes& times = {}, bool several = false) {
    constexpr std::array names{"press", "release", "repeat", "long", "double"};
    KeyDecoder decoder(times, several);
    std::string events;
    Nanos now{};
    for (const char reading : readings) {
        const unsigned digit = reading - '0';
        for (const KeyEvent& event :
             decoder.feed(several || digit == 0 ? digit : key_bit(digit), now)) {
            events += names.at(static_cast<std::size_t>(event.type)) + std::to_string(event.key) +
                      "@" + std::to_string(event.time / 1ms) + " ";
        }
        now += 10ms;
    }
    return events;
}

TEST(KeyDecoder, OneReadingNeverMakesOrBreaksAKey) {
    EXPECT_EQ(decode("0030400"), "");
    EXPECT_EQ(decode("0030400", {.debounce = 0ms}), "");
    EXPECT_EQ(decode("3330333"), "press3@10 ");
}

TEST(KeyDecoder, AReadingMustLastTheDebounceTime) {
    EXPECT_EQ(decode("0333003333000300000", {.debounce = 30ms}), "press3@90 release3@170 ");
}

TEST(KeyDecoder, AnotherKeyReleasesTheFirst) {
    EXPECT_EQ(decode("112200"), "press1@10 release1@30 press2@30 release2@50 ");
}

TEST(KeyDecoder, AHeldKeyRepeatsAndIsLongOnce) {
    EXPECT_EQ(decode("55555555555500",
                     {.repeat_delay = 40ms, .repeat_interval = 30ms, .long_press = 50ms}),
              "press5@10 repeat5@50 long5@60 repeat5@80 repeat5@110 release5@130 ");
}

TEST(KeyDecoder, ASecondQuickPressOfOneKeyIsDoubleAndAThirdIsNot) {
    EXPECT_EQ(decode("1100110011"),
              "press1@10 release1@30 press1@50 double1@50 release1@70 press1@90 ");
    EXPECT_EQ(decode("110022"), "press1@10 release1@30 press2@50 ");
    EXPECT_EQ(decode("110011", {.double_press = 39ms}), "press1@10 release1@30 press1@50 ");
}

TEST(KeyDecoder, KeysThatAreHeldTogetherEachHaveTheirOwnTimes) {
    EXPECT_EQ(decode("11333332200", {.long_press = 40ms}, true),
              "press1@10 press2@30 long1@50 long2@70 release1@80 release2@100 ");
}

TEST(KeyDecoder, AKeyThatChattersHoldsUpNoOther) {
    EXPECT_EQ(decode("1313131020202", {.debounce = 30ms}, true), "press1@30 release1@100 ");
}

TEST(KeyDecoder, ATimeOfZeroTurnsItsEventOff) {
    const std::string held = "1100" + std::string(300, '1');
    const std::string plain = "press1@10 release1@30 press1@50 ";
    EXPECT_EQ(decode(held, {.repeat_delay = 0ms, .long_press = 0ms, .double_press = 0ms}), plain);
    EXPECT_EQ(decode(held, {.repeat_interval = 0ms, .long_press = 0ms, .double_press = 0ms}),
              plain);
}

}  // namespace
}  // namespace aipled
