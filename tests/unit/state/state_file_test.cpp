#include "state/state_file.hpp"

#include <gtest/gtest.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cmath>
#include <csignal>
#include <random>
#include <sstream>
#include <thread>

#include "state/state_writer.hpp"
#include "surfaces.hpp"
#include "temporary_folder.hpp"
#include "type/fonts.hpp"

namespace aipled {
namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;
using What = decltype(Request::content);

State holding(What content, Options options = {}) {
    return {{"oven",
             {.layers = {
                  {std::make_shared<const Request>(Request{std::move(content), std::move(options)}),
                   5ms}}}}};
}

std::string contents(const fs::path& file) {
    return (std::ostringstream{} << std::ifstream{file}.rdbuf()).str();
}

fs::path fixture(const char* release) {
    return fs::path{FIXTURES} / release / "state.json";
}

class StateFile : public testing::Test {
protected:
    const fs::path& path() const { return folder.path(); }
    auto file_count() const { return std::distance(fs::directory_iterator{path()}, {}); }
    Request first_request() const {
        return *load_state(path()).state.at("oven").layers.at(0).request;
    }

    Request round_trip(What content, Options options = {}) const {
        save_state(path(), holding(std::move(content), std::move(options)));
        return first_request();
    }

    TemporaryFolder folder;
};

TEST_F(StateFile, IsEmptyAtTheFirstStartAndMakesItsFolder) {
    const auto loaded = load_state(path() / "a/b");
    EXPECT_TRUE(loaded.state.empty() && loaded.problem.empty() && loaded.may_save);
    save_state(path() / "a/b", {{"oven", {.brightness = 0}}});
    EXPECT_EQ(load_state(path() / "a/b").state.at("oven").brightness, 0U);
    EXPECT_EQ(fs::status(path() / "a/b/state.json").permissions(), fs::perms{0600});
}

class StateFileOfRelease : public StateFile, public testing::WithParamInterface<const char*> {};
INSTANTIATE_TEST_SUITE_P(Each, StateFileOfRelease, testing::Values("1.0", "1.1"));

TEST_P(StateFileOfRelease, OpensWholeAndSavesWhole) {
    fs::copy_file(fixture(GetParam()), path() / "state.json");
    for (int pass = 0; pass < 2; ++pass) {
        const auto loaded = load_state(path());
        ASSERT_EQ(loaded.problem, "");
        const auto& oven = loaded.state.at("oven");
        EXPECT_TRUE(oven.power && !oven.brightness && oven.layers.empty());
        const auto& meter = loaded.state.at("meter");
        EXPECT_EQ(meter.brightness, 40U);
        EXPECT_FALSE(meter.power);

        const std::vector<What> expected{
            TextRequest{"21°C"},
            NumberRequest{-1.5},
            NumberRequest{NAN},
            ClockRequest{"%H:%M"},
            TimerRequest{5min},
            BarRequest{62.5},
            FrameRequest{{0x3f, 0x06, 0x5b, 0x4f}},
            AnimationRequest{{{{0x01, 0x02}, 100ms}, {{0xff, 0x80}, 250ms}}},
            IndicatorRequest{"alarm", "blink"}};
        ASSERT_EQ(meter.layers.size(), expected.size());
        LayerStack stack{surfaces::with_colon(), std::make_shared<Fonts>(), ""};
        const Moment now{1s, 1'704'067'264s};
        for (std::size_t n = 0; n < expected.size(); ++n) {
            const auto& content = meter.layers[n].request->content;
            EXPECT_TRUE(n == 2 ? std::isnan(std::get<NumberRequest>(content).value)
                               : content == expected[n])
                << n;
            stack.restore(meter.layers[n], now);
        }
        EXPECT_EQ(stack.saved().size(), expected.size());
        for (const LayerInfo& layer : stack.layers(now)) {
            EXPECT_EQ(layer.dormant, "") << layer.name;
        }
        // The timer, at 04:00, and both indicators.
        EXPECT_EQ(stack.render(now).picture, (Picture{{0x3f, 0xe6, 0x3f, 0x3f}, 3}));
        save_state(path(), loaded.state);
    }
}

TEST_F(StateFile, OfRelease11HasItsTimerStillPaused) {
    LayerStack stack{surfaces::with_colon(), std::make_shared<Fonts>(), ""};
    const Moment now{1s, 1'704'070'000s};
    stack.restore(parse_state(contents(fixture("1.1"))).at("paused").layers.at(0), now);
    const LayerInfo timer = stack.layers(now).at(0);
    EXPECT_TRUE(timer.paused);
    EXPECT_EQ(timer.time_left, 250s);
}

TEST_F(StateFile, KeepsEveryNumberAndTheTypeOfEachOption) {
    for (const double value : {0.1, 1e308, 5e-324, HUGE_VAL, -HUGE_VAL}) {
        const Request request{NumberRequest{value}, {{"a", value}, {"b", "inf"}, {"c", true}}};
        EXPECT_TRUE(round_trip(request.content, request.options) == request) << value;
    }
}

TEST_F(StateFile, KeepsATimersPause) {
    State state = holding(TimerRequest{1min});
    auto& layers = state.at("oven").layers;
    layers.push_back(layers[0]);
    layers[0].delay = 7s;
    layers[1].paused_at = 0s;
    save_state(path(), state);
    const auto loaded = load_state(path()).state.at("oven").layers;
    EXPECT_EQ(loaded[0].delay, 7s);
    EXPECT_FALSE(loaded[0].paused_at);
    EXPECT_EQ(loaded[1].paused_at, 0s);
}

TEST_F(StateFile, KeepsFramesOfEveryLengthAndAnyText) {
    for (Frame frame; frame.size() < 8; frame.push_back(251 - frame.size() * 37)) {
        EXPECT_EQ(std::get<FrameRequest>(round_trip(FrameRequest{frame}).content).frame, frame);
    }
    const auto text = "\\\"\n中" + std::string(500'000, ',');
    EXPECT_TRUE(round_trip(TextRequest{text}).content == What{TextRequest{text}});
    EXPECT_TRUE(round_trip(TextRequest{"a\xff"}).content == What{TextRequest{"a\ufffd"}});
}

TEST_F(StateFile, ThatCannotBeUsedIsKeptAsideUnderANewName) {
    const auto with_layer = [](const std::string& layer) {
        return R"({"version":1,"displays":{"a":{"power":true,"layers":[{"shown-at-ms":0,"options":{},)" +
               layer + "}]}}}";
    };
    const std::vector<std::pair<std::string, std::string>> cases{
        {"", "not JSON"},
        {contents(fixture("1.0")).substr(0, 300), "not JSON"},
        {R"({"version":3})", "newer"},
        {R"({"version":0,"displays":{}})", "version is unknown"},
        {R"({"version":1})", "a field is missing"},
        {"[1]", "it is JSON, but a field is missing or holds the wrong kind of value;"},
        {R"({"version":1,"displays":{"a":{"brightness":101}}})", "brightness"},
        {with_layer(R"("content":"\u001b")"), "unknown content"},
        {with_layer(R"("content":"frame","frame":"A*==")"), "base64"},
        {with_layer(R"("content":"timer","ms":1e300)"), "whole number"},
        {with_layer(R"("content":"bar","percent":{"number":"x"})"), "nan, inf"},
        {std::string(100'000, '[') + std::string(100'000, ']'), "wrong kind of value"},
        {std::string(500'000, '\n') + 'x', "values and lines"},
        {std::string(500'000, '['), "values"}};
    for (const auto& [bytes, cause] : cases) {
        folder.write("state.json", bytes);
        const auto loaded = load_state(path());
        const auto kept = path() / ("state.json.kept-" + std::to_string(file_count()));
        EXPECT_TRUE(loaded.state.empty() && loaded.may_save);
        EXPECT_NE(loaded.problem.find(cause), std::string::npos) << loaded.problem;
        EXPECT_TRUE(loaded.problem.ends_with(kept.native())) << loaded.problem;
        EXPECT_EQ(contents(kept), bytes);
    }
    EXPECT_EQ(file_count(), std::ssize(cases));
}

TEST_F(StateFile, IsNotReadIfItIsHugeOrAPipe) {
    fs::resize_file(folder.write("state.json", "{"), 1ULL << 30);
    EXPECT_NE(load_state(path()).problem.find("larger than 16 MiB"), std::string::npos);
    ASSERT_EQ(mkfifo((path() / "state.json").c_str(), 0600), 0);
    EXPECT_NE(load_state(path()).problem.find("not a file"), std::string::npos);
}

TEST_F(StateFile, MayNotBeSavedIfItCanBeNeitherReadNorMoved) {
    const auto not_a_folder = folder.write("file", "");
    EXPECT_FALSE(load_state(not_a_folder).may_save);
    EXPECT_THROW(save_state(not_a_folder, {}), std::runtime_error);
}

TEST_F(StateFile, IsNotReplacedByOneThatWouldNotOpen) {
    const auto old = round_trip(TextRequest{"old"});
    EXPECT_THROW(save_state(path(), holding(TextRequest{std::string(16 << 20, 'x')})),
                 std::runtime_error);
    EXPECT_THROW(save_state(path(), {{"oven", {.brightness = 101}}}), std::runtime_error);
    EXPECT_TRUE(first_request() == old);
}

TEST_F(StateFile, TakesLittleLessRoomThanWasForeseen) {
    State state = parse_state(contents(fixture("1.0")));
    state.merge(holding(TextRequest{"\x01\"\xff,[{"}, {{"layer", "a,b"}}));
    state["dots"] = holding(AnimationRequest{{999, {Frame(7), 20ms}}}).at("oven");
    SavedSize foreseen;
    for (const auto& [name, display] : state) {
        foreseen += saved_size(name, display);
    }
    save_state(path(), state);
    const std::string text = contents(path() / "state.json");
    EXPECT_GE(foreseen.bytes + std::size("{'version':1,'displays':{}}"), text.size());
    EXPECT_LT(foreseen.bytes, text.size() + 250);
    EXPECT_NEAR(foreseen.values, 3 * 999 + 100, 60);
}

TEST_F(StateFile, StaysWholeWhenAWriteFailsHalfWay) {
    const auto old = round_trip(TextRequest{"old"});
    rlimit usual{};
    getrlimit(RLIMIT_FSIZE, &usual);
    const rlimit small{1000, usual.rlim_max};
    const auto handler = std::signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &small);
    EXPECT_THROW(save_state(path(), holding(FrameRequest{Frame(5000)})), std::runtime_error);
    setrlimit(RLIMIT_FSIZE, &usual);
    std::signal(SIGXFSZ, handler);
    EXPECT_TRUE(first_request() == old);
    EXPECT_EQ(file_count(), 1);
}

TEST_F(StateFile, OpensAfterAKillAtAnyMomentOfASave) {
    const std::vector<What> versions{FrameRequest{Frame(20'000, 1)},
                                     FrameRequest{Frame(30'000, 2)}};
    round_trip(versions[0]);
    std::mt19937 random{1632};
    for (int round = 0; round < 200; ++round) {
        const pid_t child = fork();
        ASSERT_GE(child, 0);
        if (child == 0) {
            alarm(60);
            // Stopping here lets the kill land among the saves however busy the machine is.
            raise(SIGSTOP);
            for (int n = round;; ++n) {
                save_state(path(), holding(versions[n % 2]));
            }
        }
        int status = 0;
        waitpid(child, &status, WUNTRACED);
        kill(child, SIGCONT);
        std::this_thread::sleep_for(std::chrono::microseconds{random() % 8000});
        kill(child, SIGKILL);
        waitpid(child, &status, 0);
        ASSERT_TRUE(WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL);
        ASSERT_EQ(load_state(path()).problem, "") << round;
        const auto content = first_request().content;
        ASSERT_TRUE(content == versions[0] || content == versions[1]);
        ASSERT_LE(file_count(), 2);
    }
}

}  // namespace
}  // namespace aipled
