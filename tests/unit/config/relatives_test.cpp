// What the relatives' rows and boards ask of the config.

#include "snippets.hpp"

namespace aipled {
namespace {

// As the other snippets, each is five lines long.
const std::string kitchen = "[display.kitchen]\nchip='tm1637'\nclk=1\ndio=2\n\n";

TEST(Tm1637Config, RefusesWhatBelongsToAnotherChip) {
    expect_mistake(kitchen + "stb=3", 6, "this chip has clk and dio");
    expect_mistake(kitchen + "board='sure-32x8'", 6, "not the tm1637");
    expect_mistake(kitchen + "rows=3", 6, "only to the aip33092");
    expect_mistake(kitchen + "speed-khz=501", 6, "from 1 to 500");
    expect_mistake(kitchen + "digits=7", 6, "from 1 to 6");
    expect_mistake(panel + "board='six-digit'", 6, "is for the tm1637, not the aip1651");
}

TEST(Tm1637Config, SharesItsClockWithItsKinAndNotItsData) {
    EXPECT_NO_THROW(parsed(kitchen + "[display.b]\nchip='aip1651'\nclk=1\ndio=3"));
    expect_mistake(kitchen + "[display.b]\nchip='tm1637'\nclk=1\ndio=2", 9, "need a dio each");
}

TEST(Tm1637Config, HasKeysOnlyWhenTheyAreAskedFor) {
    EXPECT_FALSE(only_display(kitchen).keypad.has_value());
    for (const char* request : {"scan-keys=true", "keys=['a']", "key-order=[16]"}) {
        const KeypadConfig keypad =
            only_display(kitchen + request)
                .keypad.value_or(KeypadConfig{.scan = false, .names = {""}});
        EXPECT_TRUE(keypad.scan) << request;
        EXPECT_EQ(keypad.names.back(), "K2-KS8");
    }
    expect_mistake(kitchen + "input-device=true", 6, "needs names");
}

const std::string desk = "[display.desk]\nchip='tm1638'\nboard='led-and-key'\nclk=1\ndio=2\n";

TEST(Tm1638Config, TilesCountTheirKeysOnAndTakeNamesFromTheConfigFirst) {
    const DisplayConfig display = only_display(
        desk + "keys=['','go']\n[[display.desk.tile]]\nstb=3\n[[display.desk.tile]]\nstb=4\nx=8");
    const KeypadConfig keypad = display.keypad.value_or(KeypadConfig{});
    ASSERT_EQ(keypad.names.size(), 16U);
    EXPECT_EQ(keypad.names[0] + keypad.names[1] + keypad.names[15], "S1goS8-2");
    EXPECT_EQ(display.layout.surface().indicators.back(), "led-8-2");
}

TEST(Tm1638Config, OnSpiItsBoardsKeysAreLeftAloneAndAskingForThemIsRefused) {
    const std::string spi =
        "[display.d]\nchip='aip1638'\nboard='qyf'\nport='spidev'\ndevice='/x'\n";
    EXPECT_FALSE(only_display(spi).keypad.has_value());
    expect_mistake(spi + "keys=['a']", 6, "cannot read");
    expect_mistake(spi + "digits=4", 6, "places every LED");
}

const std::string badge = "[display.badge]\nchip='tm1640'\nclk=1\ndin=2\n\n";

TEST(Tm1640Config, ItsBoardSaysWhetherItIsDigitsOrAMatrix) {
    const auto kind = [](const char* keys) {
        return only_display(badge + keys).layout.surface().kind;
    };
    EXPECT_EQ(kind("digits=6"), Kind::segment);
    EXPECT_EQ(kind("leds=[[[1,1]]]"), Kind::segment);
    EXPECT_EQ(kind("leds=[[[1,1]]]\nkind='matrix'"), Kind::matrix);
    EXPECT_EQ(kind("height=8"), Kind::matrix);
    expect_mistake(badge + "board='matrix-8x8'\ndigits=4", 7, "digits is for digits");
    expect_mistake(badge + "board='matrix-8x8'\nkind='segment'", 7, "does not go with this board");
    expect_mistake(badge + "board='battery-7'\nwidth=4", 7, "width is for a matrix");
    expect_mistake(badge + "rotate=90", 6, "0 or 180 on digits");
    expect_mistake(badge + "keys=['a']", 6, "does not belong to the tm1640");
    expect_mistake(badge + "[[display.badge.tile]]\n[[display.badge.tile]]\ndin=3\nx=16\nheight=8",
                   7, "cannot be tiles of one display");
}

TEST(Tm1640Config, ItsMatricesPutTheTopRowWhereTheirFilesSayAndTurnAsTheyAreSold) {
    const auto second_pixel = [](const std::string& keys, std::size_t pixels) {
        Frame frame(pixels);
        frame[1] = 255;
        return ram_of(only_display(badge + keys), {frame}).at(0);
    };
    EXPECT_EQ(second_pixel("board='matrix-8x8'", 64), (Image{0, 0, 0, 0, 0, 0, 0, 0x02}));
    EXPECT_EQ(second_pixel("board='matrix-16x8'", 128), (Image{0, 0x01}));
    EXPECT_EQ(second_pixel("board='matrix-16x8'\nrotate=180", 128)[14], 0x80);
}

}  // namespace
}  // namespace aipled
