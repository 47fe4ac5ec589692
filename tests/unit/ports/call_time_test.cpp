// Every chip's driver over the real libgpiod, on a board whose calls take time, in virtual time.
#include <fmt/core.h>

#include <algorithm>
#include <random>

#include "chips/driver.hpp"
#include "engine/plan.hpp"
#include "ports/gpiod_pins.hpp"
#include "standin_test.hpp"

namespace aipled {
namespace {

using namespace std::chrono_literals;

/// A core that may speed up, and that an interrupt may take at any reading of the clock, in any
/// wait and on either side of a call's edge. It is the daemon's clock, and `kernel` is the
/// stand-in's.
class Core final : public Clock {
public:
    class Kernel final : public Clock {
    public:
        explicit Kernel(Core& core) : core_(core) {}

        Nanos now() override { return core_.time_; }
        void wait_until(Nanos moment) override { meet(moment); }
        /// Only work gets quicker; the way to a Pi 5's pins does not.
        void meet(Nanos deadline) override {
            const Nanos work = std::max(deadline - core_.time_, Nanos{});
            core_.time_ += core_.is_fast && !core_.posts_writes ? work * 2 / 5 : work;
            core_.maybe_interrupt();
        }
        Nanos cpu_time() override { return core_.time_; }

    private:
        Core& core_;
    };

    explicit Core(unsigned seed) : random(seed) {}

    Nanos now() override {
        maybe_interrupt();
        const Nanos reading = time_ += 5ns;
        is_fast |= reading >= speeds_up_at;
        maybe_interrupt();
        return reading;
    }
    void wait_until(Nanos moment) override {
        time_ = std::max(time_, moment);
        maybe_interrupt();
    }
    void meet(Nanos deadline) override { wait_until(deadline); }
    Nanos cpu_time() override { return time_; }

    std::mt19937 random;
    Kernel kernel{*this};
    /// One chance in this many; 0 for never.
    unsigned interrupts = 0;
    Nanos speeds_up_at = Nanos::max();
    bool is_fast = false;
    bool posts_writes = false;

private:
    void maybe_interrupt() {
        if (interrupts != 0 && random() % interrupts == 0) {
            time_ += Nanos(random() % (1U << random() % 16));
        }
    }

    Nanos time_ = 1s;
};

struct Board {
    Nanos call_time;
    unsigned edge_percent = 50;
    bool is_pi_5 = false;
};

/// One chip on such a board, with the lines that the daemon would ask for.
class Rig {
public:
    Rig(const ChipSpec& spec, unsigned khz, bool is_read) {
        std::string keys = fmt::format("[display.d]\nchip = '{}'\n", spec.name);
        keys += khz != 0 ? fmt::format("speed-khz = {}\n", khz) : "";
        scans_keys_ = spec.keys.count() > 0 && is_read;
        if (spec.keys.count() > 0) {
            keys += fmt::format("scan-keys = {}\n", scans_keys_);
        }
        for (unsigned pin = 0; pin < pin_count; ++pin) {
            const PinSpec& wanted = spec.pins[pin];
            // A call writes its lines by rising offset, so both orders are tried.
            const unsigned offset = is_read != (khz == spec.most_khz) ? pin : 9 - pin;
            if (!wanted.name.empty() && (!wanted.optional || is_read)) {
                keys += fmt::format("{} = {}\n", wanted.name, offset);
                pins_ += fmt::format(R"(, "{}": {})", wanted.name, offset);
            }
        }
        display_ = parse_config(keys, "test.toml").displays.at(0);
        plan_ = plan_groups({&display_, 1}).at(0);
    }

    std::string node(const Board& board) const {
        return fmt::format(
            R"({{"label": "{}", "quirks": ["{}"], "call-ns": {}, "edge-percent": {},)"
            R"( "chips": {{"d": {{"chip": "{}"{}}}}}}})",
            board.is_pi_5 ? "pinctrl-rp1" : "pinctrl-bcm2711", board.is_pi_5 ? "posted-writes" : "",
            board.call_time.count(), board.edge_percent, spec_of(display_.tiles[0].chip).name,
            pins_);
    }

    void open(Core& core) {
        const std::vector<LineRequest>& lines = plan_.ports.at(0).lines;
        const TilePlan& tile = plan_.displays.at(0).tiles.at(0);
        port_.emplace(controllers_of(lines), lines, core);
        driver_ =
            make_driver(tile.config.chip, tile.config.options,
                        {core, *port_, tile.lines, tile.config.speed_khz, false, scans_keys_});
    }

    /// Sends a new picture whole, reads the keys, and returns whether the chip has the picture.
    bool refresh(std::mt19937& random) {
        const Surface& surface = display_.layout.surface();
        Picture picture{Frame(surface.width * surface.height)};
        for (std::uint8_t& cell : picture.frame) {
            // The AiP33092 would alter levels that spell its header.
            cell = random() & (surface.levels > 2 ? 0x0f : 0xff);
        }
        std::array<Image, 1> images{};
        display_.layout.write(picture, images);
        driver_->distrust();
        driver_->show(images[0], 100);
        driver_->latch();
        if (scans_keys_) {
            EXPECT_EQ(driver_->scan_keys().trouble, Trouble::none);
        }
        return standin::report().chips.at("d").image == images[0];
    }

private:
    bool scans_keys_ = false;
    std::string pins_;
    DisplayConfig display_;
    GroupPlan plan_;
    std::optional<GpiodPins> port_;
    std::unique_ptr<Driver> driver_;
};

class CallTime : public StandinTest, public testing::WithParamInterface<std::size_t> {
protected:
    static const ChipSpec& spec() { return all_chips()[GetParam()]; }

    void try_board(const Board& board, unsigned seed) {
        Core core(seed);
        core.posts_writes = board.is_pi_5;
        standin::use_folder(folder_, &core.kernel);
        {
            const unsigned khz =
                seed % 4 == 0 || spec().default_khz == 0 ? spec().default_khz : spec().most_khz;
            Rig rig(spec(), khz, seed % 3 == 0);
            put("dev/gpiochip0", rig.node(board));
            rig.open(core);
            // An edge that is late garbles a UART's command, which the driver then sends again.
            core.interrupts = seed % 2 == 0 ? 0 : spec().needs_deadlines ? 3000 : 20;
            const Nanos start = core.now();
            EXPECT_TRUE(rig.refresh(core.random));
            core.speeds_up_at = core.now() + (core.now() - start) * (core.random() % 50) / 100;
            while (!core.is_fast) {
                EXPECT_TRUE(rig.refresh(core.random));
            }
            if (!spec().needs_deadlines) {
                EXPECT_EQ(standin::report().chips.at("d").last_breach, "");
            }
        }
        // The devices go before the clock that they use.
        standin::use_folder(folder_);
    }
};

TEST_P(CallTime, NoTimeIsBreachedWhereverTheEdgeFallsAndWhateverTheCoreDoes) {
    unsigned seed = 0;
    for (const Nanos call_time : {150ns, 450ns, 1200ns, 16'000ns}) {
        for (const unsigned edge_percent : {10, 50, 90}) {
            for (const bool is_pi_5 : {false, false, true}) {
                SCOPED_TRACE(fmt::format("seed {}, {} ns, {}%, {}", ++seed, call_time.count(),
                                         edge_percent, is_pi_5 ? "Pi 5" : "Pi 4"));
                // A Pi 5's calls are quick, and two as slow as a Pi Zero's would outlast a UART's
                // bit.
                try_board(
                    {is_pi_5 ? std::min(call_time, 1200ns) : call_time, edge_percent, is_pi_5},
                    seed);
            }
        }
    }
}

TEST_F(StandinTest, ClockAndDataShareACallUnlessTheChipIsRead) {
    const ChipSpec& matrix =
        *std::find_if(all_chips().begin(), all_chips().end(),
                      [](const ChipSpec& spec) { return spec.name == "aip1632c"; });
    for (const bool is_read : {false, true}) {
        Core core(1);
        standin::use_folder(folder_, &core.kernel);
        {
            Rig rig(matrix, 1000, is_read);
            put("dev/gpiochip0", rig.node({1200ns}));
            rig.open(core);
            rig.refresh(core.random);
            const auto clocks = standin::report().chips.at("d").clocks;
            const auto calls = standin_gpio_ioctls();
            EXPECT_TRUE(rig.refresh(core.random));
            const double calls_a_clock = static_cast<double>(standin_gpio_ioctls() - calls) /
                                         (standin::report().chips.at("d").clocks - clocks);
            EXPECT_EQ(calls_a_clock < 2.05, !is_read) << calls_a_clock;
        }
        standin::use_folder(folder_);
    }
}

INSTANTIATE_TEST_SUITE_P(Chips, CallTime, testing::Range<std::size_t>(0, all_chips().size()),
                         [](const auto& test) {
                             return std::string(all_chips()[test.param].name);
                         });

}  // namespace
}  // namespace aipled
