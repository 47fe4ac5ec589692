#include "system/clock_check.hpp"

#include <gtest/gtest.h>

namespace aipled {
namespace {

using namespace std::chrono_literals;
namespace fs = std::filesystem;

struct ClockCheckTest : testing::Test {
    ClockCheckTest() : root(testing::TempDir() + "aipled-clock-" + std::to_string(getpid())) {}
    ~ClockCheckTest() override {
        std::error_code ignored;
        fs::remove_all(root, ignored);
    }

    void put(const std::string& file, const std::string& text = "") const {
        fs::create_directories((root / file).parent_path());
        std::ofstream(root / file) << text;
    }

    fs::path root;
    Nanos in_2027 = 1'800'000'000s;
};

TEST_F(ClockCheckTest, AClockIn1970IsNotSet) {
    EXPECT_FALSE(clock_is_set(90s, true, root));
    EXPECT_TRUE(clock_is_set(in_2027, false, root));
}

TEST_F(ClockCheckTest, TheTimeOfTheLastShutdownIsNotBelievedUntilTimesyncAnswersOrItIsSet) {
    put("run/systemd/timesync/other");
    EXPECT_FALSE(clock_is_set(in_2027, false, root));
    EXPECT_TRUE(clock_is_set(in_2027, true, root));
    put("run/systemd/timesync/synchronized");
    EXPECT_TRUE(clock_is_set(in_2027, false, root));
}

TEST_F(ClockCheckTest, AHardwareClockCountsOnlyIfItHasTheTime) {
    put("run/systemd/timesync/other");
    put("sys/class/rtc/rtc0/since_epoch", "25\n");
    EXPECT_FALSE(clock_is_set(in_2027, false, root));
    put("sys/class/rtc/rtc0/since_epoch", "1800000002\n");
    EXPECT_TRUE(clock_is_set(in_2027, false, root));
}

}  // namespace
}  // namespace aipled
