#include <fmt/core.h>
#include <sys/stat.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <sstream>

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

// Users have files like this one. Later versions must read it as 1.0 did.
class Version1 : public testing::Test {
protected:
    const DisplayConfig& display(std::string_view name) const {
        for (const DisplayConfig& one : config.displays) {
            if (one.name == name) {
                return one;
            }
        }
        throw std::invalid_argument("no such display");
    }

    const fs::path folder = source_root / "tests/fixtures/1.0";
    const Config config = load_config(folder / "every-key.toml");
};

TEST_F(Version1, TopLevelKeysKeepTheirMeaning) {
    EXPECT_TRUE(config.trust_clock);
    const FontConfig& font = config.fonts.at("block");
    EXPECT_EQ(font.file, folder / "block.bdf");
    EXPECT_EQ(font.size, 8U);
    EXPECT_EQ(font.origin, (folder / "every-key.toml:5").string());
    EXPECT_EQ(display("sign").font, "block");
    EXPECT_EQ(display("oven").brightness, 40U);
    EXPECT_TRUE(display("oven").blank_on_stop);
}

TEST_F(Version1, ChipKeysKeepTheirMeaning) {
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

TEST_F(Version1, WiringKeysKeepTheirMeaning) {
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

}  // namespace
}  // namespace aipled
