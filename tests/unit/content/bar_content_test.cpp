#include <gtest/gtest.h>

#include <cmath>

#include "screen.hpp"

namespace aipled {
namespace {

std::string bar_on(const Surface& surface, double percent, const std::string& direction = "right") {
    return Screen{surface}.show(BarRequest{percent}, {{"direction", direction}}).hex();
}

TEST(Bar, HasTwoStepsADigitOrThreeUpwards) {
    EXPECT_EQ(bar_on(dotless(), 37.5), "36 30 00 00");
    EXPECT_EQ(bar_on(dotless(), 37.5, "left"), "00 00 06 36");
    EXPECT_EQ(bar_on(dotless(2), 60, "up"), "48 48");
    EXPECT_EQ(bar_on(dotless(2), 30, "down"), "01 01");
}

TEST(Bar, FillsAGaugeBarByBar) {
    const std::vector<std::string> bytes{"00", "01", "03", "07", "0f", "1f", "3f", "7f"};
    for (int bars = 0; bars <= 7; ++bars) {
        EXPECT_EQ(bar_on(gauge(7), bars * 100.0 / 7), bytes[bars]);
    }
    EXPECT_EQ(bar_on(gauge(5), 40, "left"), "18");
}

TEST(Bar, GrowsInEachDirectionOnAMatrix) {
    EXPECT_EQ(bar_on(matrix(2, 2), 50), "ff 00 ff 00");
    EXPECT_EQ(bar_on(matrix(2, 2), 50, "left"), "00 ff 00 ff");
    EXPECT_EQ(bar_on(matrix(2, 2), 50, "up"), "00 00 ff ff");
    EXPECT_EQ(bar_on(matrix(2, 2), 50, "down"), "ff ff 00 00");
}

TEST(Bar, EndsInAPartlyLitColumnOnGreyChips) {
    EXPECT_EQ(bar_on(matrix(4, 1, 256), 31.25), "ff 40 00 00");
    EXPECT_EQ(bar_on(matrix(4, 1), 31.25), "ff 00 00 00");
}

TEST(Bar, IsEmptyOrFullBeyondItsRange) {
    EXPECT_EQ(bar_on(dotless(2), -5), "00 00");
    EXPECT_EQ(bar_on(dotless(2), INFINITY), "36 36");
    EXPECT_EQ(Screen{dotless()}.refusal(BarRequest{NAN}), invalid);
}

}  // namespace
}  // namespace aipled
