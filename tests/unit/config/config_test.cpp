#include <fmt/core.h>
#include <sys/stat.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <sstream>
#include <tuple>

#include "chips/list.hpp"
#include "snippets.hpp"

namespace aipled {
namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;
using Images = std::vector<Image>;

const fs::path source_root = SOURCE_ROOT;

TEST(Config, MayBeEmpty) {
    for (const char* text : {"", "\xef\xbb\xbf", "\xff\xfe", "# nothing yet", "[display]"}) {
        const Config config = parsed(text);
        EXPECT_TRUE(config.displays.empty());
        EXPECT_FALSE(config.trust_clock);
    }
}

TEST(Config, KeysInTheWrongPlaceAreSentToTheRightOne) {
    expect_mistake("\nchip='aip1616'", 2, "put it under [display.NAME]");
    expect_mistake("[display]\nchip='aip1616'", 2, "begin each with [display.NAME]");
    expect_mistake("\n[[display]]\nchip='aip1616'", 2, "[display.NAME]");
    expect_mistake("\n[displays.a]", 2, R"(did you mean "display"?)");
    expect_mistake(oven + "trust-clock=true", 6, "above the first table");
}

TEST(Config, ADisplaysNameMustSuitABusPath) {
    const auto named = [](const std::string& name) {
        return "\n[display.'" + name + "']\nchip='aip1652'\nsda=1";
    };
    EXPECT_EQ(only_display(named("Hall-2")).name, "hall-2");
    EXPECT_EQ(only_display(named("a_b")).name, "a-b");
    EXPECT_NO_THROW(parsed(named(std::string(32, 'a'))));
    for (const std::string& name :
         std::vector<std::string>{"", "2nd", "a/b", "küche", std::string(33, 'a')}) {
        expect_mistake(named(name), 2, "cannot be the name of a display");
    }
}

TEST(Config, HasALimitOnDisplaysAndOnChips) {
    const auto displays = [](unsigned count, unsigned tiles) {
        return numbered(count, [&](unsigned n) {
            const auto tile = [&](unsigned t) {
                return fmt::format("{{sda={},x={}}},", tiles * n + t, 5 * t);
            };
            return fmt::format("display.d{}={{chip='aip1652',tile=[{}]}}\n", n,
                               numbered(tiles, tile));
        });
    };
    EXPECT_EQ(parsed(displays(256, 4)).displays.size(), 256U);
    expect_mistake(displays(257, 1), 257, "limit is 256");
    expect_mistake(displays(17, 64), 17, "limit is 1024");
}

TEST(Config, AFontMustBeDeclaredAndReadable) {
    const std::string font = "[font.big]\nfile='" + (source_root / "meson.build").string() + "'\n";
    expect_mistake(font + sign + "font='bgi'", 8, R"(did you mean "big"?)");
    expect_mistake(font + "size=257", 3, "1 to 256");
    expect_mistake("[font.big]\nsize=8", 1, "font \"big\": file is missing");
    expect_mistake("[font.big]\nfile='no-such.bdf'", 2, "no-such.bdf: No such file");
    expect_mistake("[font.big]\nfile='/'", 2, "it is a folder");
    expect_mistake("[font.big]\nfile='/dev/zero'", 2, "not a regular file");
}

TEST(Config, OnlyARegularFileOfBoundedSizeIsRead) {
    std::string name = fs::temp_directory_path() / "aipled-config-XXXXXX";
    ASSERT_NE(mkdtemp(name.data()), nullptr);
    const fs::path folder = name;
    ASSERT_EQ(mkfifo((folder / "fifo").c_str(), 0600), 0);
    std::ofstream(folder / "huge").put('#');
    fs::resize_file(folder / "huge", 1U << 30);

    const auto refusal = [](const fs::path& file) -> std::string {
        try {
            load_config(file);
        } catch (const ConfigError& error) {
            return std::string(error.what()).substr(file.string().size());
        }
        return "accepted";
    };
    EXPECT_EQ(refusal(folder), ": cannot read the config: it is a folder");
    EXPECT_EQ(refusal(folder / "none"), ": cannot read the config: No such file or directory");
    EXPECT_EQ(refusal(folder / "fifo"), ": cannot read the config: it is not a regular file");
    EXPECT_EQ(refusal("/dev/zero"), ": cannot read the config: it is not a regular file");
    EXPECT_EQ(refusal(folder / "huge"),
              ":1: the file is too large; the limit for a config is 256 KiB");
    fs::remove_all(folder);
}

TEST(Config, EveryExampleInTheReferenceIsValid) {
    std::ostringstream stream;
    stream << std::ifstream(source_root / "docs/config.md").rdbuf();
    const std::string page = stream.str();
    constexpr std::string_view fence = "```toml\n";
    unsigned examples = 0;
    for (auto at = page.find(fence); at != std::string::npos; at = page.find(fence, at)) {
        at += fence.size();
        const std::string example = page.substr(at, page.find("```", at) - at);
        EXPECT_NO_THROW(parsed(example)) << example;
        ++examples;
    }
    EXPECT_GT(examples, 0U);
}

// Users have files like these. Later versions must read each as its release did.
class EveryKey : public testing::TestWithParam<const char*> {
protected:
    const DisplayConfig& display(std::string_view name) const {
        for (const DisplayConfig& one : config.displays) {
            if (one.name == name) {
                return one;
            }
        }
        throw std::invalid_argument("no such display");
    }

    const fs::path folder = source_root / "tests/fixtures" / GetParam();
    const Config config = load_config(folder / "every-key.toml");
};

class Since10 : public EveryKey {};
class Since11 : public EveryKey {};
INSTANTIATE_TEST_SUITE_P(Release, Since10, testing::Values("1.0", "1.1"));
INSTANTIATE_TEST_SUITE_P(Release, Since11, testing::Values("1.1"));

TEST_P(Since10, TopLevelKeysKeepTheirMeaning) {
    EXPECT_TRUE(config.trust_clock);
    const FontConfig& font = config.fonts.at("block");
    EXPECT_EQ(font.file.lexically_normal(), source_root / "tests/fixtures/1.0/block.bdf");
    EXPECT_EQ(font.size, 8U);
    EXPECT_EQ(font.origin, (folder / "every-key.toml:5").string());
    EXPECT_EQ(display("sign").font, "block");
    EXPECT_EQ(display("oven").brightness, 40U);
    EXPECT_TRUE(display("oven").blank_on_stop);
}

TEST_P(Since10, ChipKeysKeepTheirMeaning) {
    using Tiles = std::vector<TileConfig>;
    using enum PortKind;
    const std::string header = "pinctrl-bcm2711";
    const LineId by_name{.name = "LED_STB", .gpiochip = header};
    EXPECT_EQ(display("oven").tiles,
              (Tiles{{Chip::aip1616,
                      gpiomem,
                      "",
                      {LineId{17, "", header}, LineId{27, "", header}, by_name},
                      800,
                      {4}}}));
    EXPECT_EQ(display("panel").tiles,
              (Tiles{{Chip::aip1651, gpiod, "", {LineId{23}, LineId{24}}, 250, {4}}}));
    EXPECT_EQ(display("meter").tiles, (Tiles{{Chip::aip1652, serial, "/dev/serial0", {}, 0, {5}}}));
    EXPECT_EQ(display("sign").tiles, (Tiles{{Chip::aip1632c,
                                             gpiod,
                                             "",
                                             {LineId{20}, LineId{21}, LineId{16}, LineId{26}},
                                             500,
                                             {16, true, Role::master}},
                                            {Chip::aip1632c,
                                             gpiod,
                                             "",
                                             {LineId{20}, LineId{21}, LineId{19}, LineId{26}},
                                             500,
                                             {16, true, Role::slave}}}));
    EXPECT_EQ(
        display("glow").tiles,
        (Tiles{{Chip::aip33092,
                gpiod,
                "",
                {LineId{5}, LineId{6}},
                500,
                {.grids = 8, .address = 2, .read_back = true, .current_microamps = 12'750}}}));
    EXPECT_EQ(display("pair").tiles,
              (Tiles{{Chip::aip33092, spidev, "/dev/spidev0.0", {}, 500, {9}}}));
    EXPECT_EQ(display("panel").keypad,
              (KeypadConfig{true,
                            {"KEY_UP", "KS2", "KEY_ENTER", "KS4", "KS5", "KS6", "KS7"},
                            {15ms, 400ms, 50ms, 2000ms, 0ms},
                            true,
                            {{0, {1, 2, 3, 4, 5, 6, 7}}}}));
}

TEST_P(Since10, WiringKeysKeepTheirMeaning) {
    EXPECT_EQ(ram_of(display("oven"), {{0x01, 0x02, 0x04}}), (Images{{0x10, 0x20, 0, 0x40}}));
    EXPECT_EQ(ram_of(display("panel"), {{0x03}}), (Images{{0x18}}));
    EXPECT_EQ(display("meter").layout.surface().colon_after, 1U);
    EXPECT_EQ(ram_of(display("meter"), {{0x06, 0, 0, 0}, 1}), (Images{{0, 0, 0x80, 0x30, 0x01}}));
    EXPECT_EQ(ram_of(display("pair"), {{1, 2, 3, 4}})[0][17], 1);

    Frame frame(16 * 8);
    frame[1] = 9;
    EXPECT_EQ(ram_of(display("glow"), {frame})[0][16 * 6 + 15], 9);

    frame.assign(48 * 17, 0);
    frame[48 * 1 + 25] = 255;
    Images expected(2);
    expected[1][0] = 0x02;
    EXPECT_EQ(ram_of(display("sign"), {frame}), expected);
}

TEST_P(Since11, ChipKeysKeepTheirMeaning) {
    EXPECT_EQ(display("camera").tiles[0].options, (ChipOptions{.grids = 9,
                                                               .current_microamps = 45'000,
                                                               .frame_rate_hz = 3200,
                                                               .dead_time = 24,
                                                               .rext_ohms = 2000}));
    EXPECT_EQ(display("living-room").tiles[0].lines[1], (LineId{4, "", "gpiochip1"}));
    for (const auto& [name, chip, khz] : {std::tuple{"living-room", Chip::tm1637, 250U},
                                          {"desk", Chip::tm1638, 500U},
                                          {"pad", Chip::tm1638, 500U},
                                          {"square", Chip::tm1640, 500U},
                                          {"wide", Chip::tm1640, 500U},
                                          {"hob", Chip::aip650, 100U},
                                          {"dots", Chip::aip650, 100U}}) {
        EXPECT_EQ(display(name).tiles[0].chip, chip) << name;
        EXPECT_EQ(display(name).tiles[0].speed_khz, khz) << name;
    }
}

TEST_P(Since11, BoardsKeepTheirShapesAndKeys) {
    for (const auto& [name, kind, width, height, keys] :
         {std::tuple{"living-room", Kind::segment, 4U, 1U, 0U},
          {"six", Kind::segment, 10U, 1U, 3U},
          {"desk", Kind::segment, 8U, 1U, 8U},
          {"pad", Kind::segment, 8U, 1U, 16U},
          {"square", Kind::matrix, 8U, 8U, 0U},
          {"wide", Kind::matrix, 16U, 8U, 0U},
          {"hob", Kind::segment, 4U, 1U, 0U},
          {"dots", Kind::matrix, 8U, 4U, 0U}}) {
        const DisplayConfig& one = display(name);
        const Surface& surface = one.layout.surface();
        EXPECT_EQ(std::tuple(surface.kind, surface.width, surface.height),
                  std::tuple(kind, width, height))
            << name;
        EXPECT_EQ(one.keypad ? one.keypad->names.size() : 0, keys) << name;
    }
    const KeypadConfig& keypad = display("six").keypad.value();
    EXPECT_EQ(keypad.names, (std::vector<std::string>{"A", "B", "K2-KS8"}));
    EXPECT_EQ(keypad.tiles, (std::vector<KeyTile>{{0, {9, 1}}, {1, {16}}}));
    EXPECT_EQ(ram_of(display("six"), {{1, 2, 3, 4, 5, 6, 7, 8, 9, 10}}),
              (Images{{3, 2, 1, 6, 5, 4}, {7, 8, 9, 10}}));
}

}  // namespace
}  // namespace aipled
