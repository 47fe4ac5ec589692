#include "chips/list.hpp"
#include "rig.hpp"

namespace aipled::sim {
namespace {

struct Tm1637Model : ModelTest {
    Tm1637Model() : ModelTest(Chip::tm1637) {}

    /// Returns the bits that were on DIO, without the ninth clocks.
    std::string send(const Bytes& bytes, Nanos half = 2us) {
        std::string seen;
        set(data_pin, false, half);
        for (const std::uint8_t byte : bytes) {
            for (int place = 0; place < 9; ++place) {
                bit(place == 8 || (byte >> place & 1) != 0, half, half);
                seen += place == 8 ? "" : pins->read(data_pin) ? "1" : "0";
            }
        }
        bit(false, half, half);
        set(data_pin, true, half);
        return seen;
    }
};

TEST_F(Tm1637Model, HasSixGridsOfEightSegments) {
    send({0x40});
    send({0xC0, 1, 2, 3, 4, 5, 0xFF});
    send({0x8A});
    EXPECT_EQ(image(7), (Bytes{1, 2, 3, 4, 5, 0xFF, 0}));
    EXPECT_TRUE(view().lit);
    EXPECT_EQ(view().intensity, 4U);
    EXPECT_EQ(breach(), "");
    send({0x40});
    send({0xC6, 1});
    EXPECT_EQ(breach(), "address past the end of RAM");
}

TEST_F(Tm1637Model, TakesAtMost500Khz) {
    send({0x40}, 1us);
    EXPECT_EQ(breach(), "");
    send({0x40}, 999ns);
    EXPECT_EQ(breach(), "clock too fast");
}

TEST_F(Tm1637Model, GivesItsKeysAtNoMoreThan250Khz) {
    board.press(0, 10, 1s);
    EXPECT_EQ(send({0x42, 0xFF}).substr(8), "01110111");
    EXPECT_EQ(breach(), "");
    send({0x42, 0xFF}, 1999ns);
    EXPECT_EQ(breach(), "keys read too fast");
}

}  // namespace
}  // namespace aipled::sim
