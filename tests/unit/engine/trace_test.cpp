#include "trace/trace.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <spdlog/sinks/ringbuffer_sink.h>
#include <spdlog/spdlog.h>

#include <algorithm>
#include <fstream>
#include <iterator>

#include "temporary_folder.hpp"

namespace aipled {
namespace {

using namespace std::chrono_literals;

class TraceTest : public testing::Test {
protected:
    TraceTest() { spdlog::set_default_logger(std::make_shared<spdlog::logger>("test", log_)); }
    ~TraceTest() override { spdlog::set_default_logger(usual_logger_); }

    static void pulse(EdgeSink& sink, unsigned count) {
        while (count-- > 0) {
            sink.edge(0, false, real_clock().now());
            sink.edge(0, true, real_clock().now());
        }
    }

    unsigned pulses_written() const {
        std::ifstream in(file_);
        return std::count(std::istream_iterator<std::string>(in), {}, "0A");
    }

    static auto open_files() {
        return std::distance(std::filesystem::directory_iterator("/proc/self/fd"), {});
    }

    TemporaryFolder folder_;
    const std::filesystem::path file_ = folder_.path() / "pins.vcd";
    const std::vector<TracedLine> lines_{{.signals = {"d_clk"}}};
    const std::shared_ptr<spdlog::logger> usual_logger_ = spdlog::default_logger();
    const std::shared_ptr<spdlog::sinks::ringbuffer_sink_mt> log_ =
        std::make_shared<spdlog::sinks::ringbuffer_sink_mt>(8);
};

TEST_F(TraceTest, EndsAtItsLimitAndSaysSoOnce) {
    Trace trace(file_, 100);
    pulse(*trace.add_port(lines_), 50);
    for (unsigned tries = 0; tries < 6000 && log_->last_formatted().empty(); ++tries) {
        std::this_thread::sleep_for(10ms);
    }
    // More than a ring holds, which is no loss to report either.
    pulse(*trace.add_port(lines_), 100'000);
    EXPECT_EQ(trace.finish(), 0U);
    EXPECT_EQ(pulses_written(), 50U);
    EXPECT_THAT(log_->last_formatted(),
                testing::ElementsAre(testing::HasSubstr("has reached its limit of 100 edges")));
}

TEST_F(TraceTest, APortThatComesBackTakesNoMoreRoomAndLosesNoEdge) {
    Trace trace(file_);
    pulse(*trace.add_port(lines_), 1);
    const auto files = open_files();
    for (unsigned reload = 0; reload < 9; ++reload) {
        pulse(*trace.add_port(lines_), 1);
    }
    EXPECT_EQ(open_files(), files);
    EXPECT_EQ(trace.finish(), 0U);
    EXPECT_EQ(pulses_written(), 10U);
    EXPECT_THAT(log_->last_formatted(), testing::IsEmpty());
}

}  // namespace
}  // namespace aipled
