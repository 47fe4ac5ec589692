#include <gtest/gtest.h>

#include <functional>

#include "chips/key_set.hpp"
#include "chips/list.hpp"
#include "rig.hpp"

namespace aipled {
namespace {

using namespace std::chrono_literals;

struct Aip650Test : testing::Test, Rig {
    Aip650Test() : Rig(Chip::aip650, {.grids = 4}) {}
};

/// Pins on which the host may read another level than the line has.
struct Misreading final : Pins {
    explicit Misreading(Port& port) : real(dynamic_cast<Pins&>(port)) {}

    int error() const override { return real.error(); }
    Nanos write(LineMask lines, LineMask levels) override { return real.write(lines, levels); }
    bool read(Line line) override { return distort(real.read(line)); }
    void listen(Line line) override { real.listen(line); }
    Nanos drive(Line line, bool level) override { return real.drive(line, level); }

    Pins& real;
    std::function<bool(bool)> distort = [](bool level) { return level; };
};

TEST_F(Aip650Test, SendsTheDatasheetsDigitsAroundTheSystemInstruction) {
    EXPECT_EQ(show(digits_1234), Trouble::none);
    EXPECT_EQ(tap.i2c_bytes(),
              "68 06 | 6A 5B | 6C 4F | 6E 66 | 48 01 | 68 06 | 6A 5B | 6C 4F | 6E 66");
    show({0x86, 0xDB, 0xCF, 0xE6});
    EXPECT_EQ(tap.i2c_bytes(), "68 86 | 6A DB | 6C CF | 6E E6");
    show({0x86, 0xDB, 0x3F, 0xE6});
    EXPECT_EQ(tap.i2c_bytes(), "6C 3F");
    EXPECT_EQ(view().last_breach, "");
}

TEST_F(Aip650Test, ItsBrightestLevelHasCodeZero) {
    start();
    for (const unsigned percent : {1, 14, 26, 39, 51, 64, 76, 100}) {
        show({}, percent);
    }
    EXPECT_EQ(tap.i2c_bytes(), "48 11 | 48 21 | 48 31 | 48 41 | 48 51 | 48 61 | 48 71 | 48 01");
    show({}, 0);
    EXPECT_TRUE(tap.i2c_bytes().ends_with("48 00"));
    EXPECT_FALSE(view().lit);
}

TEST_F(Aip650Test, SuitsAPartThatEndsItsAckEarlyAndTakesNoRamWhileItIsOff) {
    board->set_quirks(0, {.deaf_in_standby = true, .short_ack = true});
    show({}, 0);
    show(digits_1234, 0);
    EXPECT_EQ(show(digits_1234), Trouble::none);
    EXPECT_TRUE(view().lit);
    EXPECT_EQ(view().image, digits_1234);
}

TEST_F(Aip650Test, ReadsTheDatasheetsKeyCodes) {
    const auto read = [&](std::initializer_list<unsigned> keys) {
        KeySet wanted = 0;
        clock.sleep(200ms);
        for (const unsigned key : keys) {
            board->press(0, key, 100ms);
            wanted |= key_bit(key);
        }
        clock.sleep(90ms);
        EXPECT_EQ(driver->scan_keys().keys, wanted);
        return tap.i2c_bytes();
    };
    start();
    EXPECT_EQ(read({}), "4F 2E");
    EXPECT_EQ(read({1}), "4F 44");
    EXPECT_EQ(read({28}), "4F 77");
    EXPECT_EQ(read({15, 16}), "4F 7E");
    EXPECT_EQ(read({12}), "4F 65");
    EXPECT_EQ(read({}), "4F 25");
    for (unsigned key = 1; key <= 28; ++key) {
        read({key});
    }
    EXPECT_EQ(view().last_breach, "");
}

TEST_F(Aip650Test, WithKeysItGoesDarkByBlankingSoThatTheyStillWork) {
    driver = make_driver(chip, options, {clock, *port, lines, khz, false, true});
    start(digits_1234);
    show(digits_1234, 0);
    show({0x3F}, 0);
    EXPECT_EQ(view().image, Image{});
    board->press(0, 3, 1s);
    clock.sleep(90ms);
    EXPECT_EQ(driver->scan_keys().keys, key_bit(3));
    show({0x3F});
    EXPECT_EQ(view().image, Image{0x3F});
}

TEST_F(Aip650Test, ACodeThatTheDatasheetDoesNotHaveIsNoKey) {
    Misreading pins(*port);
    const auto misled = make_driver(chip, options, {clock, pins, lines, khz});
    misled->show({}, 100);
    board->press(0, 1, 1s);
    clock.sleep(90ms);
    // Bits 7 and 2 of the answer, which make C4 and 40 of the key's 44.
    for (const unsigned pulse : {10U, 15U}) {
        const auto noisy = view().clocks + pulse;
        pins.distort = [this, noisy](bool level) { return level != (view().clocks == noisy); };
        const KeyScan scan = misled->scan_keys();
        EXPECT_EQ(scan.trouble, Trouble::bad_keys) << pulse;
        EXPECT_EQ(scan.keys, KeySet{}) << pulse;
    }
    EXPECT_EQ(misled->scan_keys().keys, key_bit(1));
}

TEST_F(Aip650Test, BehindAOneWayShifterItStillGetsItsWholePicture) {
    Misreading pins(*port);
    pins.distort = [](bool) { return false; };
    const auto deaf = make_driver(chip, options, {clock, pins, lines, khz});
    EXPECT_EQ(deaf->show(digits_1234, 100), Trouble::stuck_line);
    EXPECT_EQ(view().image, digits_1234);
}

TEST_F(Aip650Test, AModuleThatIsGoneOrStuckMakesNoKey) {
    inject(sim::Fault::unplug);
    EXPECT_EQ(driver->scan_keys().trouble, Trouble::no_ack);
    EXPECT_EQ(show({}), Trouble::no_ack);
    inject(sim::Fault::stuck_low);
    EXPECT_EQ(driver->scan_keys().trouble, Trouble::stuck_line);
}

}  // namespace
}  // namespace aipled
