#include "rig.hpp"

#include "chips/list.hpp"

namespace aipled::sim {
namespace {

struct Aip1616Model : ModelTest {
    Aip1616Model() : ModelTest(Chip::aip1616) {}

    void send(const Bytes& bytes, Line strobe = select_pin) {
        set(strobe, false);
        for (const std::uint8_t byte : bytes) {
            lsb_first(byte);
        }
        wait(500ns);
        set(strobe, true, 1us);
    }

    void show_1234() {
        send({0x00});
        send({0x40});
        send({0xC0, 0x06, 0x00, 0x5B, 0x00, 0x4F, 0x00, 0x66, 0x00});
        send({0x8F});
    }

    const Bytes digits{0x06, 0x5B, 0x4F, 0x66};
};

TEST_F(Aip1616Model, FollowsTheDatasheetsAutoIncrementSequence) {
    show_1234();
    EXPECT_EQ(image(5), (Bytes{0x06, 0x5B, 0x4F, 0x66, 0x00}));
    EXPECT_TRUE(view().lit);
}

TEST_F(Aip1616Model, FollowsTheDatasheetsFixedAddressSequence) {
    for (const Bytes& command : std::vector<Bytes>{{0x00},
                                                   {0x44},
                                                   {0xC6, 0x01},
                                                   {0xC4, 0x02},
                                                   {0xC2, 0x03},
                                                   {0xC0, 0x04, 0x05},
                                                   {0x88}}) {
        send(command);
    }
    EXPECT_EQ(image(4), (Bytes{0x05, 0x03, 0x02, 0x01}));
    EXPECT_TRUE(view().lit);
}

TEST_F(Aip1616Model, KeepsItsModeAndShowsNeitherOddAddressesNorBit7) {
    show_1234();
    send({0xC1, 0x11, 0xFF, 0x22});
    EXPECT_EQ(image(4), (Bytes{0x06, 0x7F, 0x4F, 0x66}));
}

TEST_F(Aip1616Model, HasEightStepsAndOff) {
    show_1234();
    std::uint8_t command = 0x88;
    for (const unsigned sixteenths : {1, 2, 4, 10, 11, 12, 13, 14}) {
        send({command++});
        EXPECT_EQ(view().intensity, sixteenths);
    }
    send({0x80});
    EXPECT_FALSE(view().lit);
}

TEST_F(Aip1616Model, StaysDarkUntilItHasHadTheModeCommand) {
    send({0xC0, 1, 0, 2, 0, 3, 0, 4});
    send({0x8F});
    EXPECT_FALSE(view().lit);
    send({0x00});
    EXPECT_FALSE(view().lit);
    send({0x8F});
    EXPECT_TRUE(view().lit);
}

TEST_F(Aip1616Model, MeasuresHowLongTheModeCommandLeftItDark) {
    wait(1s);
    show_1234();
    EXPECT_EQ(view().longest_dark, 0ns);
    send({0x00});
    send({0x8F});
    EXPECT_EQ(view().longest_dark, 9500ns);
}

TEST_F(Aip1616Model, DropsAnUnfinishedByteAndKeepsTheOnesBeforeIt) {
    show_1234();
    set(select_pin, false);
    bits("00000011 10000000 00000000 1111111");
    wait(500ns);
    set(select_pin, true, 1us);
    send({0xC6, 0x08});
    EXPECT_EQ(image(4), (Bytes{0x01, 0x5B, 0x4F, 0x08}));
}

TEST_F(Aip1616Model, IgnoresWhatIsSentToItsNeighbour) {
    const std::size_t neighbour = board.fit(Chip::aip1616, {clock_pin, data_pin, 3});
    show_1234();
    send({0xC0, 1, 0, 2, 0, 3, 0, 4}, 3);
    bit(true, 1ns, 1ns);
    EXPECT_EQ(image(4), digits);
    EXPECT_EQ(image(4, neighbour), (Bytes{1, 2, 3, 4}));
}

TEST_F(Aip1616Model, ChecksTheStrobePulse) {
    set(select_pin, false, 1us);
    set(select_pin, true, 1us);
    set(select_pin, false, 1us);
    set(select_pin, true, 999ns);
    EXPECT_EQ(breach(), "");
    set(select_pin, false);
    EXPECT_EQ(breach(), "STB pulse too short");
}

TEST_F(Aip1616Model, ChecksTheTimeFromClockToStrobe) {
    set(select_pin, false);
    lsb_first(0x40);
    wait(499ns);
    set(select_pin, true);
    EXPECT_EQ(breach(), "STB rose too soon after CLK");
}

TEST_F(Aip1616Model, CountsUndefinedCommandsAndTheFactoryTest) {
    for (const std::uint8_t command : {0x01, 0x41, 0x42, 0x43, 0x50, 0x90, 0xE0}) {
        send({command});
        EXPECT_EQ(breach(), "undefined command") << int{command};
    }
    show_1234();
    send({0x48});
    EXPECT_EQ(breach(), "test mode");
    EXPECT_FALSE(view().lit);
    send({0x40});
    EXPECT_TRUE(view().lit);
}

TEST_F(Aip1616Model, CountsAndIgnoresMisplacedData) {
    show_1234();
    send({0xC8, 0x7F});
    EXPECT_EQ(breach(), "address past the end of RAM");
    send({0xC7, 0x00, 0x7F});
    EXPECT_EQ(breach(), "address past the end of RAM");
    send({0x40, 0x7F});
    EXPECT_EQ(breach(), "data after a command that takes none");
    EXPECT_EQ(image(4), digits);
}

TEST_F(Aip1616Model, CountsShowingJunk) {
    send({0x00});
    send({0xC0, 1, 0, 2, 0, 3});
    send({0x8F});
    EXPECT_EQ(breach(), "display on while RAM holds power-up junk");
}

// From here on, 0xC0 takes clocks 0 to 7 and the digit clocks 8 to 15.

TEST_F(Aip1616Model, MisreadsOneFlippedBit) {
    show_1234();
    board.inject(0, Fault::flip_bit, 10);
    send({0xC0, 0x01});
    send({0xC2, 0x01});
    EXPECT_EQ(image(2), (Bytes{0x05, 0x01}));
}

TEST_F(Aip1616Model, TakesABitTwiceOnAnExtraClock) {
    show_1234();
    board.inject(0, Fault::extra_clock, 8);
    send({0xC0, 0x11});
    EXPECT_EQ(image(1), Bytes{0x23});
}

TEST_F(Aip1616Model, MissesABitOnALostClock) {
    show_1234();
    board.inject(0, Fault::lost_clock, 8);
    send({0xC0, 0x11, 0x00});
    EXPECT_EQ(image(1), Bytes{0x08});
}

}  // namespace
}  // namespace aipled::sim
