#include "sanitized.hpp"
#include "standin_test.hpp"

#if SANITIZED
// A sanitizer's allocator would read the clock, and so enter the stand-in with its own lock held.
extern "C" const char* __asan_default_options() {
    return "allocator_release_to_os_interval_ms=-1";
}
extern "C" const char* __tsan_default_options() {
    return "allocator_release_to_os_interval_ms=-1";
}
#else
// libgpiod is C, so counting operator new would miss it.
static thread_local unsigned allocations = 0;
extern "C" void* __libc_malloc(size_t size);
extern "C" void* malloc(size_t size) noexcept {
    ++allocations;
    return __libc_malloc(size);
}
#endif

namespace aipled {
namespace {

using standin::Pull;

class GpiodPins : public StandinTest {
protected:
    GpiodPins() { put("dev/gpiochip0"); }

    std::unique_ptr<Pins> open() { return open_gpiod(lines_); }

    std::vector<LineRequest> lines_{{{17}, idle_high}, {{5}, idle_low}, {{24}, open_drain}};
};

TEST_F(GpiodPins, RequestsEachLineAtItsIdleLevel) {
    const auto pins = open();
    for (const LineRequest& request : lines_) {
        const auto state = line(request.id.offset.value_or(0));
        EXPECT_EQ(state.consumer, "aipled");
        EXPECT_TRUE(state.output);
        EXPECT_EQ(state.open_drain, request.setup.drive == Drive::open_drain);
        EXPECT_EQ(state.requested_level, request.setup.idle_high);
        EXPECT_EQ(state.pull, request.setup.idle_high ? Pull::up : Pull::down);
        EXPECT_EQ(state.edges, 0U);
    }
}

TEST_F(GpiodPins, MakesOneSystemCallAChangedLine) {
    const auto pins = open();
    const auto before = standin_gpio_ioctls();
    pins->write(0b111, 0b101);
    EXPECT_EQ(standin_gpio_ioctls(), before);
    const Nanos start = real_clock().now();
    EXPECT_GE(pins->write(0b011, 0b010), start);
    EXPECT_EQ(standin_gpio_ioctls(), before + 2);
    EXPECT_FALSE(line(17).level);
    EXPECT_TRUE(line(5).level);
    EXPECT_TRUE(line(24).level);
}

TEST_F(GpiodPins, OnlyAPi5PaysOneReadAWrite) {
    for (const auto& [label, calls] : {std::pair("pinctrl-bcm2711", 2U), {"pinctrl-rp1", 4U}}) {
        pull("dev/gpiochip0");
        put("dev/gpiochip0", std::string(R"({"label": ")") + label + "\"}");
        const auto pins = open();
        const auto before = standin_gpio_ioctls();
        pins->keep_awake(0, Nanos{});
        pins->write(0b111, 0b101);
        pins->write(0b011, 0b010);
        EXPECT_EQ(standin_gpio_ioctls() - before, calls) << label;
    }
}

TEST_F(GpiodPins, TakesLinesOfSeveralControllers) {
    put("dev/gpiochip1", R"({"label": "second"})");
    lines_[1].id = {.offset = 17, .gpiochip = "second"};
    const auto pins = open();
    pins->write(0b011, 0b010);
    EXPECT_FALSE(line(17).level);
    EXPECT_TRUE(device("gpiochip1").lines.at(17).level);
    EXPECT_EQ(device("gpiochip1").lines.size(), 1U);
}

TEST_F(GpiodPins, KnowsOneLineUnderTwoSpellingsOfItsController) {
    link("dev/gpiochip4", "gpiochip0");
    lines_[1].id = {.offset = 17, .gpiochip = "gpiochip4"};
    EXPECT_THAT(refusal([&] { open(); }), HasSubstr("are both line 17 of /dev/gpiochip0"));
}

TEST_F(GpiodPins, TheRegistersServeNoLineOfAnotherController) {
    put("dev/gpiochip1", R"({"label": "second"})");
    lines_[1].id.gpiochip = "second";
    EXPECT_THAT(refusal([&] { open_gpiomem(lines_); }),
                HasSubstr("not on /dev/gpiochip1 (second)"));
}

TEST_F(GpiodPins, AnOpenDrainLineWithNothingOnItReadsHigh) {
    const auto pins = open();
    EXPECT_TRUE(pins->read(2));
    pins->set(2, false);
    EXPECT_FALSE(pins->read(2));
}

TEST_F(GpiodPins, WorksWhereTheKernelRefusesAPull) {
    put("dev/gpiochip0", R"({"quirks": ["no-bias"]})");
    const auto pins = open();
    pins->listen(0);
    pins->drive(0, false);
    EXPECT_EQ(pins->error(), 0);
    EXPECT_EQ(line(24).pull, Pull::as_is);
    EXPECT_TRUE(line(24).open_drain);
}

TEST_F(GpiodPins, OneLineListensAndDrivesAgainWhileTheOthersStay) {
    const auto pins = open();
    pins->set(1, true);
    for (const bool level : {false, true}) {
        pins->listen(0);
        EXPECT_FALSE(line(17).output);
        EXPECT_TRUE(pins->read(0));
        pins->drive(0, level);
        EXPECT_TRUE(line(17).output);
        EXPECT_EQ(line(17).level, level);
    }
    EXPECT_EQ(line(17).edges, 2U);
    EXPECT_EQ(line(5).edges, 1U);
    EXPECT_EQ(pins->error(), 0);
}

#if !SANITIZED
TEST_F(GpiodPins, AllocatesNothingOnceOpen) {
    const unsigned at_start = allocations;
    const auto pins = open();
    const unsigned once_open = allocations;
    pins->write(0b111, 0b010);
    pins->listen(0);
    pins->read(0);
    pins->drive(0, true);
    EXPECT_EQ(allocations, once_open);
    EXPECT_GT(once_open, at_start);
}
#endif

TEST_F(GpiodPins, LeavesTheLinesIdleAndFree) {
    open()->write(0b111, 0b010);
    EXPECT_TRUE(line(17).level);
    EXPECT_FALSE(line(5).level);
    EXPECT_TRUE(line(24).level);
    EXPECT_EQ(line(17).edges, 2U);
    EXPECT_EQ(line(17).consumer, "");
}

TEST_F(GpiodPins, NamesTheHolderOfABusyLineAndTouchesNoOther) {
    put("busy/gpiochip0.24", "w1-gpio");
    EXPECT_EQ(refusal([&] { open(); }),
              "GPIO24 of /dev/gpiochip0 is in use by \"w1-gpio\"; choose another line, or stop "
              "that program or remove that overlay");
    EXPECT_TRUE(device("gpiochip0").lines.empty());
    put("busy/gpiochip0.24", "\x1b[2J{}");
    EXPECT_THAT(refusal([&] { open(); }), HasSubstr("\\x1b[2J{}"));
}

TEST_F(GpiodPins, SuspectsASecondDaemonWhenTheHolderIsAipled) {
    const auto first = open();
    EXPECT_THAT(refusal([&] { open(); }), HasSubstr("stop the other aipledd"));
}

TEST_F(GpiodPins, TakesSixtyFourLinesAndNoMore) {
    put("dev/gpiochip0", R"({"lines": 100})");
    lines_.clear();
    for (unsigned offset = 0; offset < 64; ++offset) {
        lines_.push_back({{offset}, idle_low});
    }
    open()->set(63, true);
    EXPECT_EQ(line(63).edges, 2U);
    lines_.push_back({{64}, idle_low});
    EXPECT_THAT(refusal([&] { open(); }), HasSubstr("at most 64"));
}

TEST_F(GpiodPins, APulledControllerFailsOnceAndIsThenLeftAlone) {
    const auto pins = open();
    pull("dev/gpiochip0");
    const auto before = standin_gpio_ioctls();
    pins->write(0b111, 0b010);
    pins->listen(0);
    pins->drive(0, true);
    EXPECT_TRUE(pins->read(2));
    EXPECT_EQ(pins->error(), ENODEV);
    EXPECT_EQ(standin_gpio_ioctls(), before + 1);
}

}  // namespace
}  // namespace aipled
