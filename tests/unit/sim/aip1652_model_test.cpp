#include <bit>

#include "chips/list.hpp"
#include "rig.hpp"

namespace aipled::sim {
namespace {

struct Aip1652Model : ModelTest {
    Aip1652Model() : ModelTest(Chip::aip1652) {}

    void levels(std::string_view pattern) {
        for (const char symbol : pattern) {
            if (symbol != ' ') {
                set(data_pin, symbol == '1', bit_time);
            }
        }
    }

    void bytes(const Bytes& values) {
        for (const std::uint8_t value : values) {
            levels("0");
            for (int place = 0; place < 8; ++place) {
                set(data_pin, (value >> place & 1) != 0, bit_time);
            }
            levels(std::popcount(value) % 2 == 0 ? "1 1" : "0 1");
        }
    }

    void send(const Bytes& values) {
        bytes(values);
        wait(3ms);
    }

    void fill() { send({0x08, 0x81, 0x82, 0x83, 0x84, 0x85, 0x86}); }

    /// Writes 0x55 to GRID1, with `length` for D0 alone.
    void send_with_one_bit_of(Nanos length) {
        bytes({0x08});
        levels("0");
        set(data_pin, true, length);
        levels("0101010 1 1");
        wait(4ms);
    }

    Nanos bit_time = 52us;
};

TEST_F(Aip1652Model, ReadsBytesLsbFirstWithOddParity) {
    levels("0 00010000 0 1  0 11111100 1 1  0 11100000 0 1");
    wait(3ms);
    EXPECT_EQ(image(2), (Bytes{0x3F, 0x07}));
    EXPECT_EQ(view().clocks, 33U);
}

TEST_F(Aip1652Model, ShowsFiveDigitsOfEightOrSixOfSeven) {
    fill();
    EXPECT_FALSE(view().lit);
    send({0x18, 0xFE});
    EXPECT_EQ(image(6), (Bytes{0x81, 0x82, 0x83, 0x84, 0x85, 0x00}));
    send({0x18, 0xFF});
    EXPECT_EQ(image(6), (Bytes{0x01, 0x02, 0x03, 0x04, 0x05, 0x06}));
    EXPECT_TRUE(view().lit);
}

TEST_F(Aip1652Model, HasTheDatasheetsSixteenDuties) {
    fill();
    const std::vector<std::pair<std::uint8_t, unsigned>> duties{
        {0x0E, 0},  {0x8E, 1},  {0x4E, 2},  {0xCE, 2},  {0x2E, 4},  {0xAE, 4},
        {0x6E, 4},  {0xEE, 10}, {0x1E, 10}, {0x9E, 10}, {0x5E, 10}, {0xDE, 11},
        {0x3E, 12}, {0xBE, 13}, {0x7E, 14}, {0xFE, 14}};
    for (const auto& [code, sixteenths] : duties) {
        send({0x18, code});
        EXPECT_EQ(view().intensity, sixteenths);
        EXPECT_EQ(view().lit, sixteenths != 0);
    }
}

TEST_F(Aip1652Model, LatchesOnlyAfterThreeIdleMilliseconds) {
    fill();
    bytes({0x08, 0x11});
    wait(3ms - 1ns);
    EXPECT_EQ(image(2), (Bytes{0x81, 0x82}));
    wait(1ns);
    EXPECT_EQ(image(2), (Bytes{0x11, 0x82}));
}

TEST_F(Aip1652Model, ChecksTheGapBetweenBytes) {
    const auto send_with_gap = [&](Nanos gap, std::uint8_t value) {
        bytes({0x08});
        wait(gap);
        send({value});
    };
    send_with_gap(500us, 0x11);
    EXPECT_EQ(breach(), "");
    for (const Nanos gap : {500us + 1ns, 3ms - 1ns}) {
        send_with_gap(gap, 0x22);
        EXPECT_EQ(breach(), "gap between 0.5 and 3 ms");
    }
    EXPECT_EQ(image(1), Bytes{0x11});
}

TEST_F(Aip1652Model, LocksOnToAnyRateInItsRange) {
    for (const Nanos time : {47us, 57us}) {
        board.inject(0, Fault::power_cycle);
        bit_time = time;
        fill();
        EXPECT_EQ(image(2), (Bytes{0x81, 0x82}));
    }
}

TEST_F(Aip1652Model, CountsARateOutOfRange) {
    for (const Nanos pulse : {188us - 1ns, 228us + 1ns}) {
        set(data_pin, false, pulse);
        levels("1 0000 0 1");
        wait(4ms);
        EXPECT_EQ(breach(), "first pulse is not four bits of 47 to 57 us");
    }
}

TEST_F(Aip1652Model, DropsACommandAtANewRateAndThenLocksAgain) {
    fill();
    bit_time = 54'600ns;
    send({0x08, 0x11});
    EXPECT_EQ(breach(), "");
    bit_time = 54'601ns;
    send({0x08, 0x22});
    EXPECT_EQ(breach(), "baud rate changed");
    EXPECT_EQ(image(1), Bytes{0x11});
    send({0x08, 0x22});
    EXPECT_EQ(image(1), Bytes{0x22});
}

TEST_F(Aip1652Model, ChecksEachBit) {
    send_with_one_bit_of(47us);
    send_with_one_bit_of(57us);
    EXPECT_EQ(breach(), "");
    EXPECT_EQ(image(1), Bytes{0x55});
    for (const Nanos length : {47us - 1ns, 57us + 1ns}) {
        send_with_one_bit_of(length);
        EXPECT_EQ(breach(), "bit time outside 47 to 57 us");
    }
}

TEST_F(Aip1652Model, ChecksTheStopBit) {
    for (const Nanos length : {47us + 0ns, 47us - 1ns}) {
        levels("0 00010000 0");
        set(data_pin, true, length);
        send({0x11});
        EXPECT_EQ(breach(), length == 47us ? "" : "stop bit too short");
    }
    levels("0 00010000 0 0 1");
    wait(3ms);
    EXPECT_EQ(breach(), "no start or stop bit");
}

TEST_F(Aip1652Model, DropsACommandWithWrongParity) {
    fill();
    levels("0 00010000 0 1  0 11111100 0 1");
    wait(3ms);
    EXPECT_EQ(breach(), "wrong parity");
    EXPECT_EQ(image(1), Bytes{0x81});
}

TEST_F(Aip1652Model, CountsBadCommands) {
    for (const Bytes& command :
         std::vector<Bytes>{{0x38, 0xFE}, {0x18}, {0x18, 0xF0}, {0x18, 0xFE, 0xFE}}) {
        send(command);
        EXPECT_EQ(breach(), "undefined command");
    }
    send({0x08, 1, 2, 3, 4, 5});
    send({0x18, 0xFE});
    EXPECT_EQ(breach(), "");
    send({0x18, 0xFF});
    EXPECT_EQ(breach(), "display on while RAM holds power-up junk");
    send({0x08, 1, 2, 3, 4, 5, 6, 7, 8, 9});
    EXPECT_EQ(breach(), "address past the end of RAM");
    send({0x48, 0x33});
    EXPECT_EQ(breach(), "start address that differs between parts");
    EXPECT_EQ(image(7), (Bytes{1, 2, 0x33, 4, 5, 6, 0}));
}

TEST_F(Aip1652Model, WithItsQuirkDutyCodeEIsSevenSixteenths) {
    board.set_quirks(0, {.tm1652_duty = true});
    fill();
    send({0x18, 0xEE});
    EXPECT_EQ(view().intensity, 7U);
}

}  // namespace
}  // namespace aipled::sim
