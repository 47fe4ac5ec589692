#include <gtest/gtest.h>

#include <cmath>

#include "content/option_reader.hpp"
#include "screen.hpp"

namespace aipled {
namespace {

template <typename Read>
std::string complaint(const Options& options, Read read) {
    try {
        OptionReader reader{options};
        read(reader);
        reader.finish();
    } catch (const Refusal& refusal) {
        return refusal.what();
    }
    return "";
}

TEST(OptionReader, SuggestsTheNearestOptionAndKeepsBadNamesPrintable) {
    const auto read = [](OptionReader& reader) { reader.flag("blink"); };
    EXPECT_EQ(complaint({{"blnk", true}}, read),
              R"(this call has no option "blnk"; did you mean "blink"?)");
    EXPECT_EQ(complaint({{"{}\n", true}}, read), R"(this call has no option "{}\n")");
}

TEST(OptionReader, TakesOnlyWholeNumbersInRange) {
    const auto read = [](OptionReader& reader) { reader.integer("n", 0, 9, 0); };
    EXPECT_EQ(complaint({{"n", 9.0}}, read), "");
    EXPECT_EQ(complaint({{"n", 1.5}}, read),
              R"(option "n" must be a whole number from 0 to 9, not 1.5)");
    for (const auto& value : std::vector<OptionValue>{10.0, -1.0, std::nan(""), true, "1"}) {
        EXPECT_NE(complaint({{"n", value}}, read), "");
    }
    EXPECT_NE(
        complaint({{"n", 0x1p63}}, [](auto& reader) { reader.integer("n", 0, INT64_MAX, 0); }), "");
}

TEST(OptionReader, GivesRangesAsPeopleSayThem) {
    EXPECT_EQ(complaint({{"y", 1.0}}, [](auto& reader) { reader.integer("y", 0, 0, 0); }),
              R"(option "y" must be 0, not 1)");
    EXPECT_EQ(complaint({{"ttl", 0.0}}, [](auto& reader) { reader.duration("ttl", 1ms); }),
              R"(option "ttl" must be from 1 ms to 3650 days, not 0)");
}

TEST(OptionReader, TakesZeroAndOneForAFlag) {
    const Options options{{"one", 1.0}, {"zero", 0.0}, {"two", 2.0}};
    OptionReader reader{options};
    EXPECT_TRUE(reader.flag("one"));
    EXPECT_FALSE(reader.flag("zero"));
    EXPECT_FALSE(reader.flag("absent"));
    EXPECT_THROW(reader.flag("two"), Refusal);
}

TEST(OptionReader, ListsTheWordsOfAChoice) {
    const auto read = [](OptionReader& reader) {
        reader.choice<int>("align", {"left", "center", "right"});
    };
    EXPECT_EQ(
        complaint({{"align", "centre"}}, read),
        R"(option "align" must be left, center or right, not "centre"; did you mean "center"?)");
}

TEST(OptionReader, LimitsHowManyAndHowLong) {
    Options many;
    for (int n = 0; n < 33; ++n) {
        many[std::to_string(n)] = true;
    }
    EXPECT_EQ(Screen{dotted()}.refusal(TextRequest{}, many), too_much);
    EXPECT_EQ(Screen{dotted()}.refusal(TextRequest{}, {{"layer", std::string(129, 'x')}}),
              too_much);
}

}  // namespace
}  // namespace aipled
