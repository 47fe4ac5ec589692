#include "client/values.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "client/errors.hpp"

namespace aipled::client {
namespace {

using namespace std::chrono_literals;

TEST(Duration, AddsItsPartsUp) {
    EXPECT_EQ(parse_duration("", "500ms"), 500ms);
    EXPECT_EQ(parse_duration("", "5s"), 5s);
    EXPECT_EQ(parse_duration("", "2m"), 2min);
    EXPECT_EQ(parse_duration("", "1h30m"), 90min);
    EXPECT_EQ(parse_duration("", "1d 2 min"), 24h + 2min);
    EXPECT_EQ(parse_duration("", "1.5S"), 1500ms);
    EXPECT_EQ(parse_duration("", "0"), 0ms);
    EXPECT_EQ(parse_duration("", "5:00"), 5min);
    EXPECT_EQ(parse_duration("", "90:05"), 90min + 5s);
    EXPECT_EQ(parse_duration("", "1:30:09"), 90min + 9s);
}

TEST(Duration, NeverRoundsATimeToZero) {
    EXPECT_EQ(parse_duration("", "0.1ms"), 1ms);
}

TEST(Duration, RefusesWhatCouldBeMisread) {
    for (const char* word : {"", "5", "1h30", "s", "-5s", "1..5s", "5y", "1:3", "1:60", ":30",
                             "1:00:00:00", "1h2:30", "1e3s", "999999999999999d"}) {
        EXPECT_THROW(parse_duration("", word), UsageError) << word;
    }
}

TEST(Duration, IsWrittenAsItIsRead) {
    EXPECT_EQ(format_duration(999ms), "999ms");
    EXPECT_EQ(format_duration(4001ms), "5s");
    EXPECT_EQ(format_duration(25h + 61s), "1d1h1m1s");
}

TEST(Number, TakesWhatOtherCommandsPrint) {
    EXPECT_EQ(parse_number("", " +21.5\r\n"), 21.5);
    EXPECT_EQ(parse_number("", "-.5"), -0.5);
    EXPECT_EQ(parse_number("", "0x1f"), 31);
    EXPECT_EQ(parse_number("", "010"), 10);
    EXPECT_EQ(parse_number("", "-inf"), -INFINITY);
    EXPECT_EQ(parse_number("", "1e999"), INFINITY);
    EXPECT_TRUE(std::isnan(parse_number("", "NaN")));
}

TEST(Number, RefusesAnyLeftOver) {
    for (const char* word : {"", " ", "1,5", "12abc", "1 2", "--5"}) {
        EXPECT_THROW(parse_number("", word), UsageError) << word;
    }
}

TEST(Integer, KeepsToItsRange) {
    EXPECT_EQ(parse_integer("", "-5", -5, 100), -5);
    EXPECT_EQ(parse_integer("", "100", -5, 100), 100);
    for (const char* word : {"-6", "101", "1.5", "", "99999999999999999999"}) {
        EXPECT_THROW(parse_integer("", word, -5, 100), UsageError) << word;
    }
}

TEST(Choice, IgnoresCaseButTakesNoPartOfAWord) {
    EXPECT_EQ(parse_choice("", "OFF", "on|off"), "off");
    for (const char* word : {"o", "", "on|off"}) {
        EXPECT_THROW(parse_choice("", word, "on|off"), UsageError) << word;
    }
}

TEST(Hex, TakesSeparatorsOnlyBetweenBytes) {
    for (const char* word : {"3f065B", "3f 06 5b\n", "0x3f,0x06,0x5b", "3f:06:5b"}) {
        EXPECT_EQ(format_hex(parse_hex("", word)), "3f065b") << word;
    }
    for (const char* word : {"3f0", "3 f", "3g", "-1", "0x"}) {
        EXPECT_THROW(parse_hex("", word), UsageError) << word;
    }
}

}  // namespace
}  // namespace aipled::client
