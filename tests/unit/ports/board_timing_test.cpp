// The real drivers and libgpiod on boards whose writes or clocks are slow, in virtual time.

#include <fmt/core.h>

#include "chips/hookup.hpp"
#include "chips/list.hpp"
#include "ports/gpiod_pins.hpp"
#include "standin_test.hpp"
#include "virtual_clock.hpp"

namespace aipled {
namespace {

using namespace std::chrono_literals;

/// The clock of a 32-bit Pi kernel, where each reading is a system call of 1 to 2 µs.
class SlowClock final : public Clock {
public:
    explicit SlowClock(Clock& time) : time_(time) {}

    Nanos now() override {
        time_.wait_until(time_.now() + 1us + Nanos(++readings_ * 382 % 1000));
        return time_.now();
    }
    void wait_until(Nanos moment) override {
        while (now() < moment) {
        }
    }
    void meet(Nanos deadline) override { wait_until(deadline); }
    Nanos cpu_time() override { return time_.cpu_time(); }

private:
    Clock& time_;
    unsigned readings_ = 0;
};

struct Subject {
    Chip chip;
    unsigned grids;
    unsigned bytes;
};

class BoardTiming : public StandinTest, public testing::WithParamInterface<Subject> {
protected:
    BoardTiming() { standin::use_folder(folder_, &time_); }
    // The devices go before the clock that they use.
    ~BoardTiming() override { standin::use_folder(folder_); }

    /// Plugs the chip into a header, shows some pictures at 1 MHz, and returns what the chip saw.
    sim::View run(const std::string& label, const std::string& quirk, Clock& clock) {
        const ChipSpec& spec = spec_of(GetParam().chip);
        std::vector<LineRequest> requests;
        PinLines lines;
        std::string pins;
        for (unsigned pin = 0; pin < pin_count; ++pin) {
            if (!spec.pins[pin].name.empty()) {
                lines[pin] = requests.size();
                requests.push_back({{pin}, spec.pins[pin].setup});
                pins += fmt::format(R"(, "{}": {})", spec.pins[pin].name, pin);
            }
        }
        put("dev/gpiochip0",
            fmt::format(
                R"({{"label": "{}", "quirks": ["{}"], "chips": {{"d": {{"chip": "{}"{}}}}}}})",
                label, quirk, spec.name, pins));

        GpiodPins port(controllers_of(requests), requests, clock);
        const auto driver =
            make_driver(spec.chip, {.grids = GetParam().grids}, {clock, port, lines, 1000});
        for (unsigned frame = 1; frame <= 3; ++frame) {
            for (unsigned byte = 0; byte < GetParam().bytes; ++byte) {
                image_[byte] = (frame * 5 + byte) % 16;
            }
            time_.sleep(10ms);
            // A refresh also reads back from the chips that can be read.
            driver->distrust();
            driver->show(image_, 100);
            driver->latch();
        }
        return standin::report().chips.at("d");
    }

    void expect_right(const sim::View& view) const {
        EXPECT_EQ(view.breaches, 0U) << view.last_breach;
        EXPECT_TRUE(view.lit);
        EXPECT_EQ(view.image, image_);
    }

    VirtualClock time_;
    Image image_{};
};

TEST_P(BoardTiming, APi5BreaksNoRule) {
    expect_right(run("pinctrl-rp1", "posted-writes", time_));
}

TEST_P(BoardTiming, TheSameLinkBreaksRulesWhereNobodyKnowsOfIt) {
    EXPECT_GT(run("unknown", "posted-writes", time_).breaches, 0U);
}

TEST_P(BoardTiming, AClockThatIsASystemCallBreaksNoRule) {
    SlowClock slow(time_);
    expect_right(run("pinctrl-bcm2835", "", slow));
}

INSTANTIATE_TEST_SUITE_P(Chips, BoardTiming,
                         testing::Values(Subject{Chip::aip1616, 4, 4}, Subject{Chip::aip1651, 4, 4},
                                         Subject{Chip::aip1652, 5, 5},
                                         Subject{Chip::aip1632c, 8, 64},
                                         Subject{Chip::aip33092, 9, 144}),
                         [](const auto& test) {
                             return std::string(spec_of(test.param.chip).name);
                         });

}  // namespace
}  // namespace aipled
