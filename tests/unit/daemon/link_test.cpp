#include "daemon/display/link.hpp"

#include <gtest/gtest.h>

#include "content/request.hpp"

namespace aipled {
namespace {

TEST(Link, RefusesASyncWhile8192AreWaitingAndStillAnswersThose) {
    const Config config =
        parse_config("[display.d]\nchip = 'aip1651'\nclk = 1\ndio = 2\n", "test.toml");
    Engine engine{.simulate = true, .notify = [] {}};
    // It is never opened, so no scene goes out.
    Group group{engine, plan_groups(config.displays).at(0)};
    EventLoop loop([](const std::string& error) { ADD_FAILURE() << error; });
    unsigned waiting = 0;
    auto link = std::make_unique<Link>(loop, "d");
    link->attach(group, 0, "test.toml");
    link->post({Image{}}, 100);

    try {
        while (waiting <= 8192) {
            link->confirm([&](const std::optional<std::string>& /*failure*/) { --waiting; });
            ++waiting;
        }
    } catch (const Refusal& refusal) {
        EXPECT_EQ(refusal.cause, Refusal::Cause::limit_exceeded);
        EXPECT_STREQ(refusal.what(), "the limit is 8192 calls of Sync waiting at once");
    }
    EXPECT_EQ(waiting, 8192U);
    link.reset();
    EXPECT_EQ(waiting, 0U);
}

}  // namespace
}  // namespace aipled
