#include "chips/list.hpp"
#include "rig.hpp"

namespace aipled::sim {
namespace {

struct Tm1638Model : ModelTest {
    Tm1638Model() : ModelTest(Chip::tm1638) {}

    void send(const Bytes& bytes, Nanos hold = 500ns, Nanos rest = 1us) {
        set(select_pin, false);
        for (const std::uint8_t byte : bytes) {
            lsb_first(byte);
        }
        wait(hold);
        set(select_pin, true, rest);
    }

    std::uint64_t read(unsigned count, Nanos pause = 1500ns) {
        set(select_pin, false);
        lsb_first(0x42);
        pins->listen(data_pin);
        wait(pause);
        std::uint64_t value = 0;
        for (unsigned place = 0; place < count; ++place) {
            set(clock_pin, false, 1us);
            set(clock_pin, true, 1us);
            value |= std::uint64_t{pins->read(data_pin)} << place;
        }
        set(select_pin, true, 1us);
        pins->drive(data_pin, true);
        return value;
    }
};

TEST_F(Tm1638Model, HasTenSegmentsInTwoBytesAGrid) {
    Bytes all(17, 0xFF);
    all[0] = 0xC0;
    send({0x40});
    send(all);
    send({0x44});
    send({0xC2, 0x01, 0x3F});
    send({0x8F});
    EXPECT_EQ(image(4), (Bytes{0xFF, 0x03, 0x3F, 0x03}));
    EXPECT_EQ(view().image[15], 0x03);
    EXPECT_TRUE(view().lit);
}

TEST_F(Tm1638Model, PutsEachKeyWhereTheDatasheetDoes) {
    board.press(0, 17, 1s);
    EXPECT_EQ(read(32), 0x00000001U);
    board.press(0, 2, 1s);
    board.press(0, 15, 1s);
    EXPECT_EQ(read(32), 0x02000041U);
}

TEST_F(Tm1638Model, EachOfItsChecksCanFire) {
    read(32, 1499ns);
    EXPECT_EQ(breach(), "key read too soon (t_WAIT)");
    read(33);
    EXPECT_EQ(breach(), "more than four bytes read");
    send({0xC0, 0x01});
    EXPECT_EQ(breach(), "write while it is set to read");
    send({0x00});
    EXPECT_EQ(breach(), "undefined command");
    send({0x40}, 499ns, 999ns);
    EXPECT_EQ(breach(), "STB rose too soon after CLK");
    send({0x40});
    EXPECT_EQ(breach(), "STB pulse too short");
    send({0x8F});
    EXPECT_EQ(breach(), "display on while RAM holds power-up junk");
}

}  // namespace
}  // namespace aipled::sim
