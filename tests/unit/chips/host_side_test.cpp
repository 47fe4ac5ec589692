// What the models cannot see: when the host reads and lets go, and what it makes of a false answer.

#include <gtest/gtest.h>

#include <deque>

#include "chips/aip1632c.hpp"
#include "chips/list.hpp"
#include "rig.hpp"

namespace aipled {
namespace {

using namespace std::chrono_literals;

/// Stands between a rig's driver and its pins.
struct Spy final : Pins {
    struct Moment {
        Nanos since_write;
        LineMask levels;
    };

    explicit Spy(Rig& target) : rig(target), pins(dynamic_cast<Pins&>(*rig.port)) {
        rig.driver = make_driver(rig.chip, rig.options, {rig.clock, *this, rig.lines, rig.khz});
    }

    int error() const override { return 0; }
    Nanos write(LineMask lines, LineMask levels) override {
        if ((lines & levels & ~held & mask_of(clock_pin)) != 0) {
            rises.push_back(moment());
        }
        held = (held & ~lines) | (levels & lines);
        return written = pins.write(lines, levels);
    }
    bool read(Line line) override {
        reads.push_back(moment());
        bool level = pins.read(line);
        if (!answers.empty()) {
            level = answers.front();
            answers.pop_front();
        }
        return dead_level.value_or(level);
    }
    void listen(Line line) override { pins.listen(line); }
    Nanos drive(Line line, bool level) override {
        drives.push_back(moment());
        return pins.drive(line, level);
    }

    Moment moment() const { return {rig.clock.now() - written, held}; }

    Rig& rig;
    Pins& pins;
    LineMask held = ~LineMask{0};
    Nanos written{};
    std::vector<Moment> rises, reads, drives;
    std::deque<bool> answers;
    std::optional<bool> dead_level;
};

TEST(Aip1651Host, TakesOnlyTheSevenCodesForKeys) {
    Rig rig(Chip::aip1651, {.grids = 4});
    Spy spy(rig);
    std::string keys;
    for (unsigned code = 0; code < 0xFF; ++code) {
        spy.answers = {false};
        for (unsigned bit = 0; bit < 8; ++bit) {
            spy.answers.push_back((code >> bit & 1) != 0);
        }
        const KeyScan scan = rig.driver->scan_keys();
        if (scan.trouble != Trouble::bad_keys) {
            keys += std::to_string(code) + ":" + std::to_string(scan.keys) + " ";
        }
    }
    EXPECT_EQ(keys, "241:64 242:32 243:16 244:8 245:4 246:2 247:1 ");
}

TEST(Aip1651Host, HoldsDioThroughEachNinthClockAndSamplesKeyBitsLate) {
    Rig rig(Chip::aip1651, {.grids = 4});
    Spy spy(rig);
    rig.driver->scan_keys();
    EXPECT_EQ(spy.rises.at(8).levels & mask_of(data_pin), 0U);
    EXPECT_EQ(spy.rises.at(17).levels & mask_of(data_pin), 0U);
    for (std::size_t bit = 1; bit <= 8; ++bit) {
        EXPECT_GE(spy.reads.at(bit).since_write, 1500ns);
    }
}

TEST(Aip1651Host, FreesAChipThatWasLeftInItsAckBeforeItsFirstCommand) {
    Rig rig(Chip::aip1651, {.grids = 4});
    Pins& pins = dynamic_cast<Pins&>(*rig.port);
    rig.clock.wait_until(pins.set(data_pin, false) + 1us);
    for (int edge = 0; edge < 17; ++edge) {
        rig.clock.wait_until(pins.set(clock_pin, edge % 2 == 1) + 1us);
    }
    rig.restart();
    rig.clock.sleep(1ms);
    ASSERT_FALSE(dynamic_cast<Pins&>(*rig.port).read(data_pin));
    const std::uint64_t breaches = rig.view().breaches;
    EXPECT_EQ(rig.show(digits_1234), Trouble::none);
    EXPECT_EQ(rig.view().breaches, breaches) << rig.view().last_breach;
}

TEST(Aip1632cHost, GivesTheChipItsOutputDelayToLetGoOfData) {
    Rig rig(Chip::aip1632c, {.grids = 8}, Via::gpio_with_rd);
    const Spy spy(rig);
    rig.as<Aip1632c>().read();
    rig.as<Aip1632c>().toggle(0, 1);
    ASSERT_EQ(spy.drives.size(), 2U);
    EXPECT_GE(std::min(spy.drives[0].since_write, spy.drives[1].since_write), 200ns);
}

TEST(Aip1632cHost, DoesNotTakeADeadDataLineForABlankPicture) {
    Rig rig(Chip::aip1632c, {.grids = 8}, Via::gpio_with_rd);
    Spy spy(rig);
    spy.dead_level = false;
    rig.start();
    rig.inject(sim::Fault::power_cycle);
    rig.refresh({});
    EXPECT_EQ(rig.view().image, Image{});
}

TEST(Aip33092Host, DoesNotTakeALineThatFloatsHighForFlags) {
    Rig rig(Chip::aip33092, {.grids = 1, .read_back = true});
    Spy spy(rig);
    spy.dead_level = true;
    EXPECT_EQ(rig.show({}), Trouble::no_flags);
}

TEST(Aip1652Host, LetsACommandThatWasLeftOpenEndBeforeItsFirst) {
    for (const Via via : {Via::gpio, Via::serial}) {
        Rig rig(Chip::aip1652, {.grids = 5}, via);
        const Nanos opened = rig.clock.now();
        rig.show({});
        EXPECT_GT(rig.tap.edges.at(0).time - opened, 3600us);
    }
}

TEST(Aip1616Host, KeepsTheStrobeHighForAMicrosecondOnAnSpiControllerThatDoesNot) {
    struct Hasty final : Spi {
        int error() const override { return 0; }
        void transfer(std::span<const std::uint8_t> /*bytes*/) override {
            times.push_back(clock.now());
        }

        VirtualClock clock;
        std::vector<Nanos> times;
    } spi;
    make_driver(Chip::aip1616, {.grids = 4}, {spi.clock, spi, {}, 1000})->show({}, 100);
    EXPECT_GE(spi.times.at(1) - spi.times.at(0), 1us);
}

}  // namespace
}  // namespace aipled
