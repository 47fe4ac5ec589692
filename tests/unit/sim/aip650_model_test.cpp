#include "chips/list.hpp"
#include "rig.hpp"

namespace aipled::sim {
namespace {

struct Aip650Model : ModelTest {
    Aip650Model() : ModelTest(Chip::aip650) {}

    /// Returns what was on DAT: each byte, and its ninth bit after it.
    std::vector<unsigned> send(const Bytes& bytes, Nanos start = 100ns, Nanos stop = 100ns,
                               bool acks = false) {
        std::vector<unsigned> seen;
        set(data_pin, false, start);
        for (const std::uint8_t byte : bytes) {
            unsigned value = 0;
            for (int place = 7; place >= 0; --place) {
                bit((byte >> place & 1) != 0);
                value = value << 1 | (pins->read(data_pin) ? 1 : 0);
            }
            bit(!acks);
            seen.insert(seen.end(), {value, pins->read(data_pin) ? 1U : 0U});
        }
        bit(false, 500ns, stop);
        set(data_pin, true, 1us);
        return seen;
    }

    void light(std::uint8_t setting) {
        for (const std::uint8_t address : {0x68, 0x6A, 0x6C, 0x6E}) {
            send({address, static_cast<std::uint8_t>(address | 0x80)});
        }
        send({0x48, setting});
    }

    unsigned key() { return send({0x49, 0xFF}).at(2); }
};

TEST_F(Aip650Model, FollowsEachBitOfTheDisplayInstruction) {
    light(0x01);
    EXPECT_EQ(image(4), (Bytes{0xE8, 0xEA, 0xEC, 0xEE}));
    EXPECT_TRUE(view().lit);
    EXPECT_EQ(view().intensity, 8U);
    light(0x19);
    EXPECT_EQ(image(1), Bytes{0x68});
    EXPECT_EQ(view().intensity, 1U);
    light(0x45);
    EXPECT_TRUE(view().standby && !view().lit);
}

TEST_F(Aip650Model, AcknowledgesTheCommandAndNotTheKey) {
    EXPECT_EQ(send({0x4F, 0xFF}), (std::vector<unsigned>{0x4F, 0, 0x2E, 1}));
}

TEST_F(Aip650Model, NeedsTwoScansAndPrefersThePairThenTheSmallestCode) {
    light(0x01);
    board.press(0, 3, 1s);
    board.press(0, 23, 1s);
    wait(39ms);
    EXPECT_EQ(key(), 0x2EU);
    wait(41ms);
    EXPECT_EQ(key(), 0x4FU);
    board.press(0, 22, 1s);
    wait(80ms);
    EXPECT_EQ(key(), 0x7FU);
    light(0x00);
    EXPECT_EQ(key(), 0x3FU);
}

TEST_F(Aip650Model, EachOfItsChecksCanFire) {
    EXPECT_EQ(send({0x40, 0x00}).at(1), 1U);
    EXPECT_EQ(breach(), "undefined command");
    send({0x68});
    EXPECT_EQ(breach(), "an instruction has 16 bits");
    send({0x68, 1, 2});
    EXPECT_EQ(breach(), "an instruction has 16 bits");
    send({0x68, 1}, 99ns);
    EXPECT_EQ(breach(), "start or stop too short");
    send({0x68, 1}, 100ns, 99ns);
    EXPECT_EQ(breach(), "start or stop too soon after CLK");
    send({0x4F, 0xFF}, 100ns, 100ns, true);
    EXPECT_EQ(breach(), "key data acknowledged");
    send({0x48, 0x01});
    EXPECT_EQ(breach(), "display on while RAM holds power-up junk");
}

}  // namespace
}  // namespace aipled::sim
