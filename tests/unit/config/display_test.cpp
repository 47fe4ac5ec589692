#include <fmt/core.h>

#include "snippets.hpp"

namespace aipled {
namespace {

using namespace std::chrono_literals;

const std::string spi_sign =
    "[display.s]\nchip='ht1632c'\nport='spidev'\ndevice='/dev/spidev0.0'\n\n";
const std::string spi_glow =
    "[display.g]\nchip='aip33092'\nport='spidev'\ndevice='/dev/spidev0.0'\n\n";
const std::string uart = "[display.u]\nchip='aip1652'\ndevice='/dev/serial0'\n\n\n";

TEST(Display, HasTheDocumentedDefaults) {
    const Config config = parsed(oven + panel + uart + sign + glow);
    std::string summary;
    for (const DisplayConfig& display : config.displays) {
        const TileConfig& tile = display.tiles.at(0);
        summary += fmt::format("{} {} {} {} {}x{} {} {} {}\n", display.origin, display.name,
                               name_of(tile.port), tile.speed_khz, display.layout.surface().width,
                               display.layout.surface().height, display.brightness,
                               display.blank_on_stop, display.keypad.has_value());
    }
    EXPECT_EQ(summary,
              "a.toml:1 oven gpiod 500 4x1 100 false false\n"
              "a.toml:6 panel gpiod 250 4x1 100 false true\n"
              "a.toml:11 u serial 0 5x1 100 false false\n"
              "a.toml:16 sign gpiod 500 32x8 100 false false\n"
              "a.toml:21 glow gpiod 500 16x9 100 false false\n");
    EXPECT_EQ(config.displays[3].tiles[0].options, (ChipOptions{8, false, Role::master}));
    EXPECT_EQ(config.displays[4].tiles[0].options,
              (ChipOptions{.grids = 9, .address = 0, .current_microamps = 10'000}));
    EXPECT_EQ(config.displays[1].keypad,
              (KeypadConfig{true,
                            {"KS1", "KS2", "KS3", "KS4", "KS5", "KS6", "KS7"},
                            {10ms, 500ms, 100ms, 1000ms, 300ms},
                            false,
                            {{0, {1, 2, 3, 4, 5, 6, 7}}}}));
}

TEST(Display, AnUnknownWordGetsTheNearestKnownOne) {
    expect_mistake(oven + "brigthness=5", 6,
                   R"(display "oven": unknown key "brigthness"; did you mean "brightness"?)");
    expect_mistake(oven + "speed_khz=5", 6, R"(did you mean "speed-khz"?)");
    expect_mistake("[display.a]\n\nchip='api1616'", 3, R"(did you mean "aip1616"?)");
    expect_mistake("[display.a]\nclk=1\nchp='aip1616'", 3, R"(did you mean "chip"?)");
    expect_mistake(sign + "role='slav'", 6, R"(did you mean "slave"?)");
    expect_mistake(sign + "board='sure32x8'", 6, R"(did you mean "sure-32x8"?)");
    expect_mistake(sign + "[[display.sign.tiles]]", 6, R"(did you mean "tile"?)");
}

TEST(Display, AKeyOfAnotherChipIsCalledThat) {
    expect_mistake(panel + "din=4", 6, "only to the aip1616 and tm1640; this chip has clk and dio");
    expect_mistake(oven + "keys=['a']", 6, "does not belong to the aip1616, only to the aip1651");
    expect_mistake(meter + "speed-khz=100", 6, "does not belong to the aip1652");
    expect_mistake(glow + "digits=4", 6, "does not belong to the aip33092");
    expect_mistake(oven + "font='a'", 6, "does not belong to the aip1616");
    expect_mistake(oven + "''=1", 6, "unknown key");
}

TEST(Display, WhatIsMissingIsNamedAtItsTable) {
    expect_mistake("\n[display.a]\nclk=1", 2, "chip is missing");
    expect_mistake(oven + "[display.a]\nchip='aip1616'\nclk=1\ndin=2", 6, "\"stb\" is missing");
    expect_mistake("[display.a]\nchip='aip1652'", 1, "or a UART");
    expect_mistake("[display.a]\nchip='aip1616'\nport='spidev'", 1, "needs a device");
}

TEST(Display, EachRangeEndsWhereTheDocsSay) {
    struct Range {
        std::string display, key, least, most, below, above;
    };
    for (const Range& range : std::vector<Range>{
             {oven, "brightness", "0", "100", "-1", "101"},
             {oven, "speed-khz", "1", "1000", "0", "1001"},
             {oven, "digits", "1", "4", "0", "5"},
             {meter, "digits", "1", "6", "0", "7"},
             {sign, "rd", "0", "65535", "-1", "65536"},
             {glow, "address", "0", "3", "-1", "4"},
             {glow, "rows", "1", "9", "0", "10"},
             {glow, "width", "1", "16", "0", "17"},
             {glow, "current-ma", "6.375", "30", "6.374", "30.1"},
             {panel, "debounce-ms", "0", "1000", "-1", "1001"},
             {panel, "long-press-ms", "0", "60000", "-1", "60001"},
         }) {
        const std::string start = range.display + range.key + "=";
        EXPECT_NO_THROW(parsed(start + range.least)) << range.key;
        EXPECT_NO_THROW(parsed(start + range.most)) << range.key;
        for (const std::string& value : {range.below, range.above}) {
            expect_mistake(start + value, 6,
                           fmt::format("from {} to {}, not {}", range.least, range.most, value));
        }
    }
}

TEST(Display, AValueOfTheWrongKindIsRefused) {
    for (const char* value :
         {"1.5", "true", "'50%'", "''", "[1]", "{}", "12:00:00", "'nan'", "+inf"}) {
        expect_mistake(oven + "brightness=" + value, 6, "brightness must be a whole number");
    }
    expect_mistake(glow + "current-ma=+nan", 6, "must be a number");
    expect_mistake(glow + "read-back=1", 6, "true or false");
    expect_mistake(sign + "rd=true", 6, "a line's number");
    expect_mistake(sign + "rd=''", 6, "rd is empty");
    expect_mistake(sign + "rd='gpio99999999999'", 6, "0 to 65535");
    expect_mistake(sign + "gpiochip=0", 6, "\"gpiochip0\"");
}

TEST(Display, ALineHasAnOffsetANameOrBoth) {
    const auto lines =
        only_display("[display.a]\nchip='tm1616'\nclk=1\ndin='GPIO2'\nstb='GPIO_B'").tiles[0].lines;
    const auto shown = [&](Pin pin) {
        const LineId id = lines.at(pin).value_or(LineId{});
        return fmt::format("{}/{}", id.offset ? std::to_string(*id.offset) : "", id.name);
    };
    EXPECT_EQ(shown(clock_pin), "1/");
    EXPECT_EQ(shown(data_pin), "2/GPIO2");
    EXPECT_EQ(shown(select_pin), "/GPIO_B");
    EXPECT_FALSE(lines[read_clock_pin]);
}

TEST(Display, APortMustSuitTheChipAndTheOtherKeys) {
    expect_mistake(panel + "port='spidev'", 6, "cannot be driven through");
    expect_mistake(oven + "port='serial'", 6, "cannot be driven through");
    expect_mistake(oven + "device='/dev/spidev0.0'", 6, "add port = \"spidev\"");
    expect_mistake(uart + "sda=4", 6, "sda does not go with a serial device");
    expect_mistake(uart + "gpiochip='a'", 6, "gpiochip does not go with");
    expect_mistake(uart + "port='gpiod'", 3, "device does not go with port \"gpiod\"");
    expect_mistake(spi_sign + "cs=8", 6, "cs does not go with a spidev device");
    expect_mistake(spi_sign + "rd=8", 6, "cannot read");
    expect_mistake(spi_glow + "read-back=true", 6, "cannot read");
    EXPECT_NO_THROW(parsed(spi_glow + "read-back=false"));
}

TEST(Keypad, NamesAreFreeTextUnlessLinuxMustKnowThem) {
    const auto names = [](const std::string& keys) {
        const KeypadConfig keypad = only_display(panel + keys).keypad.value_or(KeypadConfig{});
        return keypad.names[0] + " " + keypad.names[1] + " " + keypad.names[2];
    };
    EXPECT_EQ(names("keys=['Süd', '', 'key_up']"), "Süd KS2 key_up");
    EXPECT_EQ(names("keys=['btn_0', '', 'key_up']\ninput-device=true"), "BTN_0 KS2 KEY_UP");
}

TEST(Keypad, AnInputDeviceNeedsRealKeys) {
    const std::string start = panel + "input-device=true\n";
    expect_mistake(start + "keys=['KEY_UP',\n'KEY_ENTR']", 8, R"(did you mean "KEY_ENTER"?)");
    expect_mistake(start + "keys=['up']", 7, R"(did you mean "KEY_UP"?)");
    for (const char* name : {"REL_X", "KEY_MAX", "KEY_RESERVED"}) {
        expect_mistake(start + "keys=['" + name + "']", 7, "is none");
    }
    expect_mistake(start, 6, "needs names");
    expect_mistake(start + "keys=['KEY_UP']\nscan-keys=false", 6, "scan-keys = false");
    expect_mistake(panel + "keys=['a','b','c','d','e','f','g','h']", 6, "at most 7");
}

std::vector<std::string> key_names(const std::string& display) {
    return only_display(display).keypad.value_or(KeypadConfig{}).names;
}

TEST(Keypad, AnOrderPicksAndNumbersTheKeys) {
    EXPECT_EQ(key_names(panel + "key-order=[7,2,3]\nkeys=['','b']"),
              (std::vector<std::string>{"KS7", "b", "KS3"}));
    expect_mistake(panel + "key-order=[8]", 6, "from 1 to 7, not 8");
    expect_mistake(panel + "key-order=[1,1]", 6, "has 1 twice");
    expect_mistake(panel + "key-order=[1]\nkeys=['a','b']", 7, "at most 1 names");
    expect_mistake(oven + "key-order=[1]", 6, "does not belong to the aip1616");
}

TEST(Keypad, ALaterTileOfAnAip1651HasKeysOnlyIfItIsAsked) {
    const std::string two = "[[display.panel.tile]]\n[[display.panel.tile]]\nx=4\ndio=25\n";
    EXPECT_EQ(key_names(panel + two).size(), 7U);
    EXPECT_EQ(key_names(panel + "scan-keys=true\nkeys=['a']\n" + two).size(), 7U);
    EXPECT_EQ(key_names(panel + two + "scan-keys=true").at(13), "KS7-2");
    EXPECT_EQ(key_names(panel + two + "keys=['a']").at(7), "a");
    EXPECT_EQ(key_names(panel + "keys=['','','','','','','','h']\n" + two).at(7), "h");
    EXPECT_EQ(key_names(panel + "scan-keys=false\n" + two + "scan-keys=true").size(), 7U);
    expect_mistake(panel + two + "keys='a'", 10, "a list such as");
}

const std::string wide = "[display.w]\nchip='aip1616'\nclk=1\ndin=2\n\n";

std::string tile(const std::string& keys) {
    return "[[display.w.tile]]\n" + keys + "\n";
}

TEST(Tiles, OverrideTheDisplaysKeys) {
    const DisplayConfig display =
        only_display(wide + "digits=2\n" + tile("stb=3") + tile("stb=4\nx=2\ndigits=3\ndin=5"));
    EXPECT_EQ(display.tiles.at(0).lines[data_pin], LineId{2});
    EXPECT_EQ(display.tiles.at(1).lines[data_pin], LineId{5});
    EXPECT_EQ(ram_of(display, {{1, 2, 3, 4, 5}}), (std::vector<Image>{{1, 2}, {3, 4, 5}}));
}

TEST(Tiles, TurnInPlaceWhileTheDisplayTurnsAsAWhole) {
    const std::string tiles = tile("stb=3") + tile("stb=4\nx=1");
    const Picture top_and_middle{{0x01, 0x40}};
    EXPECT_EQ(ram_of(only_display(wide + "digits=1\nrotate=180\n" + tiles), top_and_middle),
              (std::vector<Image>{{0x40}, {0x08}}));
    EXPECT_EQ(ram_of(only_display(wide + "digits=1\n" + tiles + "rotate=180"), {{0x01, 0x01}}),
              (std::vector<Image>{{0x01}, {0x08}}));
}

TEST(Tiles, MistakesPointAtTheTile) {
    expect_mistake(wide + tile("stb=3") + tile("stb=4\nx=3"), 8, "overlaps tile 1, which is 4x1");
    expect_mistake(wide + tile("stb=3") + tile("x=4"), 8, "\"stb\" is missing");
    expect_mistake(wide + tile("stb=3\ny=1"), 8, "y must be 0");
    expect_mistake(wide + tile("stb=3\nx=509"), 8, "0 to 508");
    expect_mistake(wide + tile("brightness=3"), 7, "a key of the whole display");
    expect_mistake(wide + tile("stb=3\nboard='battery-7'"), 6, "a gauge cannot be a tile");
    expect_mistake(wide + "x=4", 6, "a key of a tile");
    expect_mistake(wide + "[display.w.tile]\nstb=3", 6, "[[display.NAME.tile]]");
    expect_mistake(wide + "tile=[]", 6, "empty");
    expect_mistake(wide + "tile=[1]", 6, "must be a table");
    expect_mistake(wide + numbered(65, [](unsigned) { return tile(""); }), 134, "limit is 64");
    expect_mistake(glow + "tile=[{x=1000,y=1000}]", 1, "limit is 65536");
}

TEST(Display, ReadsTheAip33092sScanAndResistor) {
    const auto options = [](const std::string& keys) {
        return parsed(glow + keys).displays[0].tiles[0].options;
    };
    EXPECT_EQ(options("frame-rate-hz=3200\ndead-time='24'\nrext-ohms=2000\ncurrent-ma=45"),
              (ChipOptions{.grids = 9,
                           .current_microamps = 45'000,
                           .frame_rate_hz = 3200,
                           .dead_time = 24,
                           .rext_ohms = 2000}));
    EXPECT_EQ(options("rext-ohms=4700").current_microamps, 10'000U);
    EXPECT_EQ(options("rext-ohms=20000").current_microamps, 4500U);
    expect_mistake(glow + "frame-rate-hz=1000", 6, "must be 400, 800, 1600 or 3200, not 1000");
    expect_mistake(glow + "dead-time=true", 6, "must be 4, 8, 16 or 24");
    expect_mistake(glow + "rext-ohms=1999", 6, "from 2000");
    expect_mistake(sign + "dead-time=8", 6, "only to the aip33092");
    for (const char* current : {"1.9", "9.1", "+nan", "'much'"}) {
        expect_mistake(glow + "rext-ohms=10000\ncurrent-ma=" + current, 7,
                       "from 1.904 to 9 with rext-ohms = 10000");
    }
}

TEST(Display, AMasterLendsItsClockOnlyWhereAnotherDisplayHasNone) {
    const auto lenders = [](const std::vector<std::vector<std::string>>& displays) {
        std::string text;
        unsigned line = 2;
        for (const auto& roles : displays) {
            text += fmt::format("[display.d{}]\nchip='aip1632c'\nwr=0\ndata=1\n", line);
            const unsigned first = line;
            for (const std::string& role : roles) {
                text += fmt::format("[[display.d{}.tile]]\nx={}\ny=0\ncs={}\nrole='{}'\n", first,
                                    32 * (line - first), line, role);
                ++line;
            }
        }
        std::string marks;
        for (const DisplayConfig& display : parsed(text).displays) {
            for (const TileConfig& tile : display.tiles) {
                marks += tile.options.lends_clock ? 'L' : '-';
            }
        }
        return marks;
    };
    EXPECT_EQ(lenders({{"master"}, {"master", "slave"}}), "---");
    EXPECT_EQ(lenders({{"slave"}, {"master", "slave"}}), "-L-");
    EXPECT_EQ(lenders({{"external-clock", "slave"}}), "--");
    EXPECT_EQ(lenders({{"external-clock"}, {"slave"}}), "L-");
    EXPECT_EQ(lenders({{"master"}, {"external-clock"}}), "L-");
}

}  // namespace
}  // namespace aipled
