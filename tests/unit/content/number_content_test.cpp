#include <gtest/gtest.h>

#include <cmath>

#include "screen.hpp"

namespace aipled {
namespace {

std::string number_on(const Surface& surface, double value, Options options = {}) {
    return Screen{surface}.show(NumberRequest{value}, std::move(options)).hex();
}

/// `text` at the right of four digits with dots.
std::string digits_of(const std::string& text) {
    return Screen{dotted()}.text(text, {{"align", "right"}}).hex();
}

TEST(Number, KeepsItsSignAndItsZero) {
    EXPECT_EQ(number_on(dotless(), 0), "00 00 00 3f");
    EXPECT_EQ(number_on(dotted(), -0.3), "00 40 bf 4f");
    EXPECT_EQ(number_on(dotless(), -999), digits_of("-999"));
}

TEST(Number, IsPaddedAfterItsSign) {
    EXPECT_EQ(number_on(dotless(), -7, {{"zero-pad", true}}), "40 3f 3f 07");
    EXPECT_EQ(number_on(dotted(), 1.5, {{"zero-pad", true}}), digits_of("001.5"));
    EXPECT_EQ(number_on(dotted(), 7, {{"zero-pad", true}, {"unit", "°"}}), digits_of("007°"));
}

TEST(Number, ThatRoundsToZeroHasNoMinus) {
    EXPECT_EQ(number_on(dotted(), -0.0), digits_of("0"));
    EXPECT_EQ(number_on(dotless(), -0.3), digits_of("0"));
    EXPECT_EQ(number_on(dotted(), -0.04, {{"decimals", 1.0}}), digits_of("0.0"));
}

TEST(Number, IsDashesRatherThanCutOff) {
    for (const double value : {12345.0, -1000.0, 9999.5, -999.5, 1.7e308}) {
        EXPECT_EQ(number_on(dotted(), value), "40 40 40 40") << value;
    }
    EXPECT_EQ(number_on(dotted(), 100, {{"unit", "°C"}}), "40 40 40 40");
    EXPECT_EQ(number_on(matrix(16, 9), 12345),
              Screen{matrix(16, 9)}.text("----", {{"align", "right"}}).hex());
}

TEST(Number, GivesUpDecimalsFirst) {
    EXPECT_EQ(number_on(dotted(), 9999.4, {{"decimals", 2.0}}), digits_of("9999"));
    EXPECT_EQ(number_on(dotted(), 99.996, {{"decimals", 2.0}}), digits_of("100.0"));
    EXPECT_EQ(number_on(dotted(), 21.46, {{"unit", "°C"}}), digits_of("21°C"));
}

TEST(Number, ShowsTheDecimalsThatItNeedsOrIsGiven) {
    EXPECT_EQ(number_on(dotted(), 0.1 + 0.2), digits_of("0.3"));
    EXPECT_EQ(number_on(dotted(), 3.14159), digits_of("3.142"));
    EXPECT_EQ(number_on(dotted(), 100), digits_of("100"));
    EXPECT_EQ(number_on(dotted(), 5e-324), digits_of("0"));
    EXPECT_EQ(number_on(dotted(), 2, {{"decimals", 2.0}}), digits_of("2.00"));
}

TEST(Number, RoundsHalvesAwayFromZeroAsWritten) {
    EXPECT_EQ(number_on(dotless(), 2.5), digits_of("3"));
    EXPECT_EQ(number_on(dotless(), -0.5), digits_of("-1"));
    EXPECT_EQ(number_on(dotted(), 2.675, {{"decimals", 2.0}}), digits_of("2.68"));
    EXPECT_EQ(number_on(dotless(), 1.45), digits_of("1"));
}

TEST(Number, TakesTheLowMarkForDecimalsThatWereAskedForAndFit) {
    EXPECT_EQ(number_on(dotless(), 1.5, {{"decimals", 1.0}}), "00 06 08 6d");
    EXPECT_EQ(number_on(dotless(), 3.3, {{"decimals", 1.0}, {"unit", "V"}}), "4f 08 4f 3e");
    EXPECT_EQ(number_on(dotless(), 21.55, {{"decimals", 2.0}}), "5b 06 08 7d");
    EXPECT_EQ(number_on(dotless(), 121.5, {{"decimals", 1.0}}), digits_of("122"));
    EXPECT_EQ(number_on(dotless(), -0.01, {{"decimals", 1.0}}), "00 3f 08 3f");
}

TEST(Number, IsScaledWithoutTheNoiseOfBinaryFractions) {
    EXPECT_EQ(number_on(dotted(20), 48312, {{"scale", 0.001}}), number_on(dotted(20), 48.312));
    EXPECT_EQ(number_on(dotted(20), 3, {{"scale", 0.1}}), number_on(dotted(20), 0.3));
    EXPECT_EQ(number_on(dotted(), INFINITY, {{"scale", -2.0}}), digits_of("-Inf"));
}

TEST(Number, IsDashesWithNoValue) {
    EXPECT_EQ(number_on(dotted(), 5, {{"no-value", true}, {"unit", "V"}}), "40 40 40 40");
}

TEST(Number, HasOtherDecimalsOnlyWhereThereIsADot) {
    EXPECT_EQ(number_on(dotless(), 1.5), "00 00 00 5b");
    EXPECT_EQ(number_on(with_colon(), 12.34), digits_of("12"));
    EXPECT_EQ(number_on(digits({0xff, 0x7f, 0xff, 0xff}), 12.34), digits_of("12.3"));
}

TEST(Number, InHexIsRoundedAndSigned) {
    EXPECT_EQ(number_on(dotless(), 0xbeef, {{"hex", true}}), "7c 79 79 71");
    EXPECT_EQ(number_on(dotless(), -30.6, {{"hex", true}, {"zero-pad", true}}), digits_of("-01F"));
    EXPECT_EQ(number_on(dotless(), 0x10000, {{"hex", true}}), digits_of("----"));
    EXPECT_EQ(number_on(dotless(), 1e30, {{"hex", true}}), digits_of("----"));
    EXPECT_EQ(Screen{dotted()}.refusal(NumberRequest{1}, {{"hex", true}, {"decimals", 1.0}}),
              invalid);
}

TEST(Number, NamesNanAndInfinity) {
    EXPECT_EQ(number_on(dotted(), NAN, {{"zero-pad", true}}), digits_of("NaN"));
    EXPECT_EQ(number_on(dotted(), INFINITY), digits_of("Inf"));
    EXPECT_EQ(number_on(dotted(), -INFINITY), digits_of("-Inf"));
    EXPECT_EQ(number_on(dotted(3), -INFINITY), "40 40 40");
}

}  // namespace
}  // namespace aipled
