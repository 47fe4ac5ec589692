#include "engine/plan.hpp"

#include <gtest/gtest.h>

namespace aipled {
namespace {

const std::string a = "[display.a]\nchip='aip1616'\nclk=1\ndin=2\nstb=3\n";
const std::string b = "[display.b]\nchip='aip1632c'\nwr=1\ndata=2\ncs=4\n";
const std::string c = "[display.c]\nchip='aip1651'\nclk=5\ndio=6\n";

std::vector<GroupPlan> plan(const std::string& config) {
    return plan_groups(parse_config(config, "test.toml").displays);
}

TEST(Plan, DisplaysThatShareLinesShareAGroupAndRequestEachLineOnce) {
    const auto groups = plan(a + c + b);
    ASSERT_EQ(groups.size(), 2U);
    ASSERT_EQ(groups[0].displays.size(), 2U);
    EXPECT_EQ(groups[0].ports.at(0).lines.size(), 4U);
    EXPECT_EQ(groups[0].displays[1].tiles.at(0).lines, (PinLines{0, 1, 3}));
    EXPECT_TRUE(groups[1].displays.at(0).keys.scans(0));
}

TEST(Plan, AGroupIsTheSameWhateverElseTheFileHolds) {
    EXPECT_EQ(plan(a + b).at(0), plan(c + b + a).at(1));
}

TEST(Plan, TheSameNumbersOnAnotherControllerAreOtherLines) {
    EXPECT_EQ(plan(a + b + "gpiochip='ftdi'\n").size(), 2U);
}

TEST(Plan, APinMayNameItsOwnControllerAndStillBeShared) {
    const auto groups = plan(a +
                             "gpiochip='one'\n[display.b]\nchip='aip1616'\ngpiochip='two'\n"
                             "clk={gpiochip='one', line=1}\ndin=2\nstb=3\n");
    ASSERT_EQ(groups.size(), 1U);
    ASSERT_EQ(groups[0].ports.size(), 1U);
    EXPECT_EQ(groups[0].displays.at(1).tiles.at(0).lines, (PinLines{0, 3, 4}));
    EXPECT_EQ(groups[0].ports[0].lines.at(3).id.gpiochip, "two");
}

TEST(Plan, ChipsOnOneSpiNodeGoAtTheSlowestsPace) {
    const std::string chip = "chip='aip33092'\nport='spidev'\ndevice='/dev/spidev0.0'\n";
    const auto groups =
        plan("[display.a]\n" + chip + "speed-khz=200\n[display.b]\n" + chip + "address=1\n");
    ASSERT_EQ(groups.size(), 1U);
    ASSERT_EQ(groups[0].ports.size(), 1U);
    EXPECT_EQ(groups[0].ports[0].spi, (SpiSetup{false, 200'000}));
}

}  // namespace
}  // namespace aipled
