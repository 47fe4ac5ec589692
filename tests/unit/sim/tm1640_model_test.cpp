#include "chips/list.hpp"
#include "rig.hpp"

namespace aipled::sim {
namespace {

struct Tm1640Model : ModelTest {
    Tm1640Model() : ModelTest(Chip::tm1640) {}

    void send(const Bytes& bytes, std::string_view rest = "0") {
        set(data_pin, false, 500ns);
        for (const std::uint8_t byte : bytes) {
            lsb_first(byte);
        }
        bits(rest);
        set(data_pin, true, 500ns);
    }
};

TEST_F(Tm1640Model, HasSixteenGridsAndBothAddressModes) {
    Bytes all(17, 0x81);
    all[0] = 0xC0;
    send({0x40});
    send(all);
    send({0x44});
    send({0xC1, 0x01});
    send({0xCF, 0x02});
    send({0x8B});
    EXPECT_EQ(image(3), (Bytes{0x81, 0x01, 0x81}));
    EXPECT_EQ(view().image[15], 0x02);
    EXPECT_TRUE(view().lit);
    EXPECT_EQ(view().intensity, 10U);
}

TEST_F(Tm1640Model, KeepsWholeBytesAndDropsOneThatIsCutShort) {
    send({0xC0, 0x11, 0x22});
    send({0xC0, 0x33}, "1110");
    EXPECT_EQ(breach(), "start or end in the middle of a byte");
    EXPECT_EQ(image(2), (Bytes{0x33, 0x22}));
}

TEST_F(Tm1640Model, EachOfItsChecksCanFire) {
    for (const std::uint8_t command : {0x00, 0x42}) {
        send({command});
        EXPECT_EQ(breach(), "undefined command");
    }
    send({0xCF, 1, 2});
    EXPECT_EQ(breach(), "address past the end of RAM");
    set(data_pin, false, 500ns);
    bit(false, 400ns, 599ns);
    bit(false, 400ns);
    EXPECT_EQ(breach(), "clock too fast");
}

}  // namespace
}  // namespace aipled::sim
