#include <numeric>

#include "chips/list.hpp"
#include "rig.hpp"

namespace aipled::sim {
namespace {

struct Aip33092Model : ModelTest {
    Aip33092Model() : ModelTest(Chip::aip33092) {}

    void send(const Bytes& bytes) {
        for (const std::uint8_t byte : bytes) {
            msb_first(byte);
        }
    }

    void send_with_sum(Bytes bytes) {
        bytes.push_back(std::accumulate(bytes.begin(), bytes.end(), 0) & 0xFF);
        send(bytes);
    }

    void command(std::uint8_t code) { send_with_sum({0x5A, 0xFF, code}); }

    void registers(const Bytes& values) {
        send({0x5A, 0xFF, 0x01, 0x5A});
        send_with_sum(values);
    }

    void data(const Bytes& values) {
        send({0x5A, 0xFF, 0x02, 0x5B});
        send_with_sum(values);
    }

    /// Two rows of 7s, which update by themselves.
    void light(std::uint8_t register4 = 0x84) {
        registers({0x3F, 0x05, 0x00, register4});
        data(Bytes(32, 7));
        registers({0x3F, 0x05, 0x08, register4});
    }

    unsigned flags() {
        send({0x5A, 0xFF, 0x07, 0x60});
        pins->listen(data_pin);
        unsigned heard = 0;
        for (int count = 0; count < 16; ++count) {
            bit(false);
            heard = heard << 1 | (pins->read(data_pin) ? 1 : 0);
        }
        set(clock_pin, false, 200ns);
        EXPECT_FALSE(pins->read(data_pin));
        pins->drive(data_pin, false);
        return heard;
    }
};

TEST_F(Aip33092Model, FollowsTheDatasheetsWayFromPowerUp) {
    Bytes picture(144);
    std::iota(picture.begin(), picture.end(), 0);
    send({0x5A, 0xFF, 0x01, 0x5A, 0x00, 0x20, 0x00, 0x04, 0x24});
    send({0x5A, 0xFF, 0x02, 0x5B});
    send(picture);
    send({0x38});
    EXPECT_NE(image(144), picture);
    send({0x5A, 0xFF, 0x04, 0x5D});
    EXPECT_EQ(image(144), picture);
    EXPECT_FALSE(view().lit);
    send({0x5A, 0xFF, 0x01, 0x5A, 0x00, 0x20, 0x08, 0x04, 0x2C});
    EXPECT_TRUE(view().lit);
    EXPECT_EQ(view().intensity, 6375U);
}

TEST_F(Aip33092Model, TakesSixteenBytesForEachScannedRow) {
    for (const std::uint8_t code : {0, 1, 2, 3, 4, 5, 6, 7, 8, 15}) {
        registers({0x00, static_cast<std::uint8_t>(code << 2 | 1), 0x00, 0x04});
        Bytes picture(code < 8 ? 16 * (code + 1) : 144, code + 1);
        data(picture);
        picture.resize(144);
        EXPECT_EQ(image(144), picture);
    }
}

TEST_F(Aip33092Model, SetsTheCurrentByEitherResistor) {
    registers({0x3F, 0x00, 0x00, 0x04});
    EXPECT_EQ(view().intensity, 30'000U);
    registers({0x3F, 0x00, 0x40, 0x04});
    EXPECT_EQ(view().intensity, 44'800U);
}

TEST_F(Aip33092Model, FindsAHeaderAfterAnyStrayBits) {
    light();
    bits("0000000 101 01011010 111 0");
    data(Bytes(32, 9));
    EXPECT_EQ(image(1), Bytes{9});
}

TEST_F(Aip33092Model, AnswersOnlyToItsOwnAddress) {
    for (const unsigned address : {1, 2, 3}) {
        board.fit(Chip::aip33092, {clock_pin, data_pin}, address);
    }
    for (const std::uint8_t address : {0, 1, 2, 3}) {
        command(address << 4 | 0x2);
        send_with_sum(Bytes(16, address + 1));
        command(address << 4 | 0x4);
    }
    for (const std::uint8_t address : {0, 1, 2, 3}) {
        EXPECT_EQ(image(16, address), Bytes(16, address + 1));
        EXPECT_EQ(view(address).breaches, 0U);
    }
}

TEST_F(Aip33092Model, SleepsAndWakesInEitherOrder) {
    light();
    send({0x5A, 0xFF, 0x0E, 0x67});
    EXPECT_TRUE(view().lit);
    light(0xC4);
    EXPECT_FALSE(view().lit);
    EXPECT_EQ(flags(), 0xC200U);
    send({0x5A, 0xFF, 0x0D, 0x66});
    EXPECT_TRUE(view().lit);
    command(0x0E);
    EXPECT_FALSE(view().lit);
    light(0x84);
    EXPECT_TRUE(view().lit);
}

TEST_F(Aip33092Model, ResetsOnlyWhenAllowedAndKeepsItsRam) {
    light();
    command(0x0B);
    EXPECT_TRUE(view().lit);
    light(0x9C);
    send({0x5A, 0xFF, 0x08, 0x61});
    EXPECT_TRUE(view().lit);
    send({0x5A, 0xFF, 0x0B, 0x64});
    EXPECT_FALSE(view().lit);
    EXPECT_EQ(view().intensity, 6375U);
    EXPECT_EQ(view().image[15], 7);
    EXPECT_EQ(view().image[16], 0);
}

TEST_F(Aip33092Model, GivesFlagsOnlyWhenAllowed) {
    EXPECT_EQ(flags(), 0U);
    light();
    EXPECT_EQ(flags(), 0x8200U);
}

TEST_F(Aip33092Model, DropsAndFlagsEachKindOfBadChecksum) {
    light(0x94);
    send({0x5A, 0xFF, 0x02, 0x5B});
    send(Bytes(33, 9));
    EXPECT_EQ(breach(), "bad checksum");
    EXPECT_EQ(image(1), Bytes{7});
    EXPECT_EQ(flags(), 0x820CU);
    send({0x5A, 0xFF, 0x01, 0x5A, 0x00, 0x00, 0x00, 0x04, 0x05});
    EXPECT_EQ(breach(), "bad checksum");
    EXPECT_EQ(flags(), 0x820FU);
    send({0x5A, 0xFF, 0x0B, 0x65});
    EXPECT_EQ(breach(), "bad checksum");
    light(0x94);
    EXPECT_EQ(flags(), 0x822AU);
    command(0x0B);
    light();
    EXPECT_EQ(flags(), 0x8200U);
}

TEST_F(Aip33092Model, ProtectsItselfFromHeat) {
    light();
    board.inject(0, Fault::heat, 125);
    EXPECT_EQ(flags(), 0x8200U);
    board.inject(0, Fault::heat, 150);
    EXPECT_EQ(flags(), 0x8240U);
    EXPECT_EQ(view().intensity, 20'000U);
    EXPECT_TRUE(view().lit);
    board.inject(0, Fault::heat, 151);
    EXPECT_EQ(flags(), 0x82C0U);
    EXPECT_FALSE(view().lit);
    board.inject(0, Fault::heat, 25);
    EXPECT_TRUE(view().lit);
}

TEST_F(Aip33092Model, StartsOverAtAHeaderAtAnyBitOfAPayload) {
    light();
    for (std::size_t offset = 0; offset < 8; ++offset) {
        send({0x5A, 0xFF, 0x02, 0x5B, 0x01});
        bits(std::string(offset, '0'));
        data(Bytes(32, offset));
        EXPECT_EQ(breach(), "header inside a packet");
        EXPECT_EQ(image(32), Bytes(32, offset));
    }
}

TEST_F(Aip33092Model, CountsBadRegistersAndCommands) {
    const std::vector<std::pair<Bytes, std::string>> cases{
        {{0x40, 0x00, 0x00, 0x04}, "wrong fixed bits in a register"},
        {{0x00, 0x40, 0x00, 0x04}, "wrong fixed bits in a register"},
        {{0x00, 0x00, 0x00, 0x00}, "wrong fixed bits in a register"},
        {{0x00, 0x02, 0x00, 0x04}, "test mode"},
        {{0x00, 0x80, 0x00, 0x04}, "scan clocked by SCL"},
        {{0x00, 0x00, 0x80, 0x04}, "thermal protection switched off"},
        {{0x00, 0x00, 0x00, 0x06}, "thermal protection switched off"},
        {{0x00, 0x00, 0x08, 0x04}, "display on while RAM holds power-up junk"}};
    for (const auto& [values, expected] : cases) {
        registers(values);
        EXPECT_EQ(breach(), expected);
    }
    for (const std::uint8_t code : {0x03, 0x44}) {
        command(code);
        EXPECT_EQ(breach(), "undefined command");
    }
}

TEST_F(Aip33092Model, CountsAHostThatDrivesOverTheFlags) {
    light();
    command(0x07);
    bit(false);
    EXPECT_EQ(breach(), "data line driven against the chip");
}

TEST_F(Aip33092Model, WithItsQuirkAnUpdateNeedsEightMoreClocks) {
    board.set_quirks(0, {.late_update = true});
    light();
    registers({0x3F, 0x04, 0x08, 0x04});
    data(Bytes(32, 9));
    command(0x04);
    bits("0000000");
    EXPECT_EQ(image(32), Bytes(32, 7));
    bits("0");
    EXPECT_EQ(image(32), Bytes(32, 9));
}

TEST_F(Aip33092Model, WithItsQuirkItTakesNoDataInItsSleep) {
    board.set_quirks(0, {.deaf_in_standby = true});
    light(0x44);
    command(0x0E);
    data(Bytes(32, 9));
    EXPECT_TRUE(view().standby);
    command(0x0D);
    EXPECT_EQ(image(32), Bytes(32, 7));
    EXPECT_EQ(view().wakes, 1U);
}

}  // namespace
}  // namespace aipled::sim
