#include <fmt/core.h>

#include "snippets.hpp"

namespace aipled {
namespace {

/// Its keys begin on its third line.
std::string display(std::string_view name, std::string_view chip, std::string_view keys) {
    return fmt::format("[display.{}]\nchip='{}'\n{}\n", name, chip, keys);
}

/// Five lines long, with the device on the fourth.
std::string on_spi(std::string_view name, std::string_view chip, std::string_view node,
                   std::string_view more = "") {
    return display(name, chip, fmt::format("port='spidev'\ndevice='/dev/{}'\n{}", node, more));
}

TEST(Sharing, AClashNamesBothUsers) {
    expect_mistake(oven + display("b", "aip1651", "clk=4\ndio='gpio27'"), 9,
                   R"(display "b": GPIO27 is used twice: as dio here and as din of display "oven" )"
                   "(line 4)");
    expect_mistake(display("a", "aip1616", "stb=1\ndin=2\nclk=1"), 5,
                   R"(as clk here and as stb of display "a" (line 3))");
    expect_mistake(display("a", "aip1651", "clk='SCLK'\ndio='SCLK'"), 4, "SCLK is used twice");
}

TEST(Sharing, ChipsWithASelectShareTheRestInTheSameRole) {
    EXPECT_NO_THROW(parsed(oven + display("b", "aip1632c", "wr=17\ndata=27\ncs=1\nrd=2") +
                           display("c", "aip1632c", "wr=17\ndata=3\ncs=4\nrd=2")));
    expect_mistake(oven + display("b", "aip1632c", "wr=1\ndata=2\ncs=22"), 10,
                   "a select line each");
    expect_mistake(oven + display("b", "aip1616", "clk=27\ndin=17\nstb=1"), 8, "another line");
    expect_mistake(oven + display("b", "aip1616", "clk=17\ndin=2\nstb=1\nport='gpiomem'"), 8,
                   "the same port");
}

TEST(Sharing, TilesThatInheritOneSelectClash) {
    expect_mistake(oven + "[[display.oven.tile]]\n[[display.oven.tile]]\nx=4", 7,
                   R"(stb of tile 1 of display "oven")");
}

TEST(Sharing, Aip1651sShareOnlyTheirClockAndOnlyWithEachOther) {
    EXPECT_NO_THROW(parsed(panel + display("b", "aip1651", "clk=23\ndio=1")));
    expect_mistake(panel + display("b", "aip1651", "clk=1\ndio=24"), 9, "a dio each");
    expect_mistake(panel + display("b", "aip1616", "clk=23\ndin=1\nstb=2"), 8, "another line");
}

TEST(Sharing, Aip33092sShareBothLinesUnderDifferentAddresses) {
    EXPECT_NO_THROW(parsed(glow + display("b", "aip33092", "scl='GPIO5'\nsda=6\naddress=1")));
    expect_mistake(glow + display("b", "aip33092", "scl=5\nsda=6"), 8, "an address each");
    expect_mistake(glow + display("b", "aip33092", "scl=1\nsda=6\naddress=1"), 9, "or neither");
}

TEST(Sharing, AnAip1652SharesNothing) {
    expect_mistake(meter + display("b", "aip1652", "sda=25"), 8, "another line");
    expect_mistake(display("a", "aip1652", "device='/dev/ttyS0'") +
                       display("b", "aip1652", "device='/dev//ttyS0'"),
                   6, R"(of display "a" (line 3); each chip needs a device of its own)");
}

TEST(Sharing, LinesOfDifferentControllersAreDifferentLines) {
    EXPECT_NO_THROW(parsed(meter + display("b", "aip1652", "sda=25\ngpiochip='ftdi'")));
}

TEST(Sharing, APinsOwnControllerDecidesWhichLineItIs) {
    const std::string own = display("b", "aip1652", "sda={gpiochip='ftdi', line='GPIO25'}");
    EXPECT_NO_THROW(parsed(meter + own));
    expect_mistake(meter + "gpiochip='ftdi'\n" + own, 9, "GPIO25 is used twice");
}

TEST(Sharing, APinsTableHasAControllerAndALineAndNothingElse) {
    expect_mistake(sign + "rd={line=4}", 6, "as in rd = { gpiochip = \"gpiochip1\", line = 17 }");
    expect_mistake(sign + "rd={gpiochip='a'}", 6, "needs both a gpiochip and a line");
    expect_mistake(sign + "rd={gpiochip=1, line=4}", 6, "\"gpiochip0\"");
    expect_mistake(sign + "rd={gpiochip='a', lines=4}", 6, "unknown key \"lines\"");
    expect_mistake(sign + "rd={gpiochip='a', line={line=4}}", 6, "line must be a line's number");
}

TEST(Sharing, OnlyAip33092sShareAnSpiNode) {
    const std::string grey = on_spi("a", "aip33092", "spidev0.0");
    EXPECT_NO_THROW(parsed(grey + on_spi("b", "aip33092", "spidev0.0", "address=1")));
    expect_mistake(grey + on_spi("b", "aip33092", "spidev0.0"), 9, "an address each");
    expect_mistake(grey + on_spi("b", "aip1616", "spidev0.0"), 9, "a device of its own");
}

TEST(Sharing, AnAip33092HasItsSpiControllerToItself) {
    const std::string grey = on_spi("a", "aip33092", "spidev1.0");
    const std::string digits = on_spi("b", "aip1616", "spidev1.1");
    expect_mistake(grey + digits, 9, "controller to itself");
    expect_mistake(digits + grey, 9, "controller to itself");
    EXPECT_NO_THROW(parsed(grey + on_spi("b", "aip1616", "spidev10.0")));
    EXPECT_NO_THROW(parsed(digits + on_spi("c", "aip1632c", "spidev1.0")));
}

TEST(Sharing, JoinedChipsHaveAtMost64Lines) {
    const auto on_clock = [](unsigned clock, unsigned count) {
        return numbered(count, [&](unsigned n) {
            return display(fmt::format("d{}", clock + n), "aip1651",
                           fmt::format("clk={}\ndio={}", clock, clock + 1 + n));
        });
    };
    EXPECT_NO_THROW(parsed(on_clock(0, 63) + on_clock(100, 63)));
    expect_mistake(on_clock(0, 64), 4 * 63 + 1, "65 lines");
    const std::string bridge =
        display("w", "aip1651", "tile=[{clk=0,dio=200},\n{clk=100,dio=201,x=4}]");
    expect_mistake(on_clock(0, 31) + on_clock(100, 30) + bridge, 4 * 61 + 4, "65 lines");
}

}  // namespace
}  // namespace aipled
