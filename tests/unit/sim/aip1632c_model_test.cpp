#include "rig.hpp"

#include "chips/list.hpp"

namespace aipled::sim {
namespace {

struct Aip1632cModel : ModelTest {
    Aip1632cModel() : ModelTest(Chip::aip1632c) {}

    void select() { set(select_pin, false, 200ns); }

    void deselect() {
        set(select_pin, true, 200ns);
        pins->drive(data_pin, true);
        wait(50ns);
    }

    void send(std::string_view pattern) {
        select();
        bits(pattern);
        deselect();
    }

    void commands(const Bytes& codes) {
        select();
        bits("100");
        for (const std::uint8_t code : codes) {
            msb_first(code);
            bit(false);
        }
        deselect();
    }

    void clear(std::size_t addresses) { send("101 0000000" + std::string(4 * addresses, '0')); }

    std::string read(std::size_t count, Nanos low = 1us, Nanos high = 1us) {
        pins->listen(data_pin);
        std::string heard;
        while (heard.size() < count) {
            set(read_clock_pin, false, low);
            set(read_clock_pin, true, high);
            heard += pins->read(data_pin) ? '1' : '0';
        }
        return heard;
    }
};

TEST_F(Aip1632cModel, StartsInTheDatasheetsResetState) {
    const View seen = view();
    EXPECT_FALSE(seen.lit || seen.blinking || seen.pmos);
    EXPECT_EQ(seen.role, Role::master);
    EXPECT_EQ(seen.intensity, 16U);
    EXPECT_EQ(seen.image[64], 0);
}

TEST_F(Aip1632cModel, NeedsTheOscillatorAndTheLedsOn) {
    clear(64);
    send("100 0000-0011-0");
    EXPECT_FALSE(view().lit);
    send("100 0000-0001-1");
    EXPECT_TRUE(view().lit);
    send("100 0000-0010-0");
    EXPECT_FALSE(view().lit);
    commands({0x03, 0x00, 0x01});
    EXPECT_FALSE(view().lit);
    commands({0x03});
    EXPECT_TRUE(view().lit);
}

TEST_F(Aip1632cModel, TakesBlinkRoleAndDuty) {
    commands({0x09});
    EXPECT_TRUE(view().blinking);
    commands({0x08});
    EXPECT_FALSE(view().blinking);
    const std::vector<std::pair<std::uint8_t, Role>> roles{{0x10, Role::slave},
                                                           {0x18, Role::master},
                                                           {0x14, Role::slave},
                                                           {0x1C, Role::external_clock},
                                                           {0x1B, Role::master}};
    for (const auto& [code, role] : roles) {
        commands({code});
        EXPECT_EQ(view().role, role);
    }
    for (std::uint8_t code = 0xA0; code <= 0xBF; ++code) {
        commands({code});
        EXPECT_EQ(view().intensity, code % 16U + 1);
    }
}

TEST_F(Aip1632cModel, ScansTheRamOfItsComOption) {
    commands({0x24});
    send("101 1011111 1111");
    for (const std::uint8_t code : {0x20, 0x24, 0x28, 0x2C}) {
        commands({code});
        EXPECT_EQ(view().pmos, code >= 0x28);
        EXPECT_EQ(view().image[95], code == 0x24 || code == 0x2C ? 0x0F : 0);
    }
}

TEST_F(Aip1632cModel, WritesD0FirstWrapsAndDropsAnUnfinishedGroup) {
    clear(64);
    send("101 0111111 1000 0011 111");
    EXPECT_EQ(view().image[63], 0x1);
    EXPECT_EQ(image(2), (Bytes{0xC, 0x0}));
    commands({0x24});
    send("101 1011111 1000 0100");
    EXPECT_EQ(image(1), Bytes{0x2});
    send("100 0000-1001");
    EXPECT_FALSE(view().blinking);
}

TEST_F(Aip1632cModel, ReadsSuccessiveAddresses) {
    send("101 0111111 1000 0011 0110");
    select();
    bits("110 0111111");
    EXPECT_EQ(read(12), "100000110110");
    set(select_pin, true, 200ns);
    EXPECT_TRUE(pins->read(data_pin));
}

TEST_F(Aip1632cModel, ReadsModifiesAndWrites) {
    send("101 0000000 1000 0010");
    select();
    bits("101 0000000");
    for (const char* expected : {"1000", "0010"}) {
        EXPECT_EQ(read(4), expected);
        set(clock_pin, false, 200ns);
        pins->drive(data_pin, true);
        bits("1101");
    }
    deselect();
    EXPECT_EQ(image(2), (Bytes{0xB, 0xB}));
}

TEST_F(Aip1632cModel, CountsAHostThatDrivesDuringARead) {
    send("101 0000000 0010");
    select();
    bits("110 0000000");
    read(2);
    pins->drive(data_pin, false);
    EXPECT_EQ(breach(), "");
    set(read_clock_pin, false);
    EXPECT_EQ(breach(), "data line driven against the chip");
}

TEST_F(Aip1632cModel, ChecksBothReadPulses) {
    select();
    bits("110 0000000");
    read(1, 999ns, 1us);
    EXPECT_EQ(breach(), "RD pulse too short");
    read(2, 1us, 999ns);
    EXPECT_EQ(breach(), "RD pulse too short");
}

TEST_F(Aip1632cModel, ChecksTheChipSelectTimes) {
    select();
    bit(true, 500ns, 100ns);
    set(select_pin, true, 249ns);
    EXPECT_EQ(breach(), "");
    set(select_pin, false, 199ns);
    EXPECT_EQ(breach(), "CS high too short");
    bit(true, 500ns, 99ns);
    EXPECT_EQ(breach(), "CS set-up time too short");
    set(select_pin, true);
    EXPECT_EQ(breach(), "CS hold time too short");
}

TEST_F(Aip1632cModel, CountsBadCommands) {
    send("111 0000000 1111");
    EXPECT_EQ(breach(), "undefined ID");
    commands({0xE0});
    EXPECT_EQ(breach(), "undefined command");
    send("101 1000000 1111");
    EXPECT_EQ(breach(), "address past the end of RAM");
    send("110 0000000 1");
    EXPECT_EQ(breach(), "WR clock during a read");
    select();
    bits("100");
    read(1);
    deselect();
    EXPECT_EQ(breach(), "RD clock outside a read");
}

TEST_F(Aip1632cModel, CountsShowingJunkThatAWiderScanUncovers) {
    clear(64);
    commands({0x01, 0x03});
    EXPECT_EQ(breach(), "");
    commands({0x24});
    EXPECT_EQ(breach(), "display on while RAM holds power-up junk");
}

TEST_F(Aip1632cModel, PutsSpiPaddingOnTheNextAddress) {
    clear(64);
    pins.reset();
    const auto spi = board.open_spi({.clock_idles_high = true, .hertz = 1'000'000});
    // 101 0000000 1000 0100, and the padding 1111 00.
    spi->transfer(Bytes{0xA0, 0x21, 0x3C});
    EXPECT_EQ(image(4), (Bytes{0x1, 0x2, 0xF, 0x0}));
    // 100 0000-1001-0 0000
    spi->transfer(Bytes{0x81, 0x20});
    EXPECT_TRUE(view().blinking);
}

TEST_F(Aip1632cModel, WithItsQuirkRamNeedsTheOscillator) {
    board.set_quirks(0, {.deaf_in_standby = true});
    commands({0x01});
    clear(64);
    commands({0x00});
    send("101 0000000 1111");
    EXPECT_TRUE(view().standby);
    EXPECT_EQ(image(1), Bytes{0});
    EXPECT_EQ(view().wakes, 1U);
}

}  // namespace
}  // namespace aipled::sim
