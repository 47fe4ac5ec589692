#include <fmt/core.h>

#include <functional>

#include "config/document.hpp"
#include "layout/board_files.hpp"
#include "snippets.hpp"

namespace aipled {
namespace {

Layout layout_of(std::string_view name, const std::string& display) {
    return only_display(fmt::format("{}board='{}'", display, name)).layout;
}

Image ram_of(const Layout& layout, const Picture& picture) {
    Image image{};
    layout.write(picture, {&image, 1});
    return image;
}

using Formula = std::function<unsigned(unsigned x, unsigned y)>;

void expect_matrix(std::string_view name, unsigned width, unsigned height, const Formula& address,
                   const Formula& bit) {
    const Layout layout = layout_of(name, sign);
    ASSERT_EQ(layout.surface().width, width);
    ASSERT_EQ(layout.surface().height, height);
    for (unsigned y = 0; y < height; ++y) {
        for (unsigned x = 0; x < width; ++x) {
            Frame frame(width * height);
            frame[y * width + x] = 255;
            Image expected{};
            expected.at(address(x, y)) = 1U << bit(x, y);
            ASSERT_EQ(ram_of(layout, {frame}), expected) << x << ", " << y;
        }
    }
}

unsigned x_mod_4(unsigned x, unsigned) {
    return x % 4;
}

unsigned y_mod_4(unsigned, unsigned y) {
    return y % 4;
}

TEST(Presets, EveryFileIsBuiltInAndOpensOnEachChipThatItNames) {
    const std::filesystem::directory_iterator folder(SOURCE_ROOT "/lib/layout/boards");
    EXPECT_EQ(std::ssize(board_files()), std::distance(folder, {}));
    for (const auto& [name, text] : board_files()) {
        const config::Value file = config::parse_document(text);
        const config::Value* chips = file.find("chip");
        for (const config::Value& chip :
             chips != nullptr ? chips->children : std::vector<config::Value>{}) {
            std::string display = fmt::format("[display.x]\nchip='{}'\n", chip.content);
            for (const ChipSpec& spec : all_chips()) {
                for (unsigned pin = 0; spec.name == chip.content && pin < pin_count; ++pin) {
                    const std::string_view key = spec.pins.at(pin).name;
                    display += key.empty() ? "" : fmt::format("{}={}\n", key, pin);
                }
            }
            EXPECT_NO_THROW(layout_of(name, display)) << name << " on " << chip.content;
        }
    }
}

TEST(Presets, Sure32x8HasTwoAddressesAColumn) {
    expect_matrix(
        "sure-32x8", 32, 8, [](auto x, auto y) { return 2 * x + y / 4; }, y_mod_4);
}

TEST(Presets, Sure24x16HasFourAddressesAColumn) {
    expect_matrix(
        "sure-24x16", 24, 16, [](auto x, auto y) { return 4 * x + y / 4; }, y_mod_4);
}

TEST(Presets, FireBeetleUsesTheTopHalfOfSixteenComs) {
    expect_matrix(
        "firebeetle-24x8", 24, 8, [](auto x, auto y) { return 4 * x + y / 4; }, y_mod_4);
}

TEST(Presets, AdafruitHasSixTransposedBlocks) {
    expect_matrix(
        "adafruit-16x24", 24, 16,
        [](auto x, auto y) { return 32 * (x / 8) + 4 * (y % 8) + 2 * (y / 8) + (x % 8) / 4; },
        x_mod_4);
}

TEST(Presets, JyMcuHasFourTransposedBlocks) {
    expect_matrix(
        "jy-mcu-3208", 32, 8, [](auto x, auto y) { return 16 * (x / 8) + 2 * y + (x % 8) / 4; },
        x_mod_4);
}

void expect_gauge(std::string_view name, const std::vector<std::uint8_t>& grid1_by_level) {
    const Layout layout = layout_of(name, panel);
    EXPECT_EQ(layout.surface().gauge_bars, grid1_by_level.size() - 1);
    EXPECT_EQ(layout.surface().width, 1U);
    for (unsigned level = 0; level < grid1_by_level.size(); ++level) {
        const auto bars = static_cast<std::uint8_t>((1U << level) - 1);
        EXPECT_EQ(ram_of(layout, {{bars}}), Image{grid1_by_level[level]}) << name << " " << level;
    }
}

TEST(Presets, GaugesFillGrid1FromTheirOwnEnd) {
    expect_gauge("battery-7", {0x00, 0x01, 0x03, 0x07, 0x0f, 0x1f, 0x3f, 0x7f});
    expect_gauge("battery-7-reversed", {0x00, 0x40, 0x60, 0x70, 0x78, 0x7c, 0x7e, 0x7f});
    expect_gauge("battery-5", {0x00, 0x01, 0x03, 0x07, 0x0f, 0x1f});
    expect_gauge("battery-5-reversed", {0x00, 0x10, 0x18, 0x1c, 0x1e, 0x1f});
}

TEST(Presets, ClockHasAColonOnGrid2AndNoDots) {
    const Layout layout = layout_of("clock", meter);
    EXPECT_EQ(layout.surface().fitted, Frame(4, 0x7f));
    EXPECT_EQ(layout.surface().indicators, std::vector<std::string>{"colon"});
    EXPECT_EQ(layout.surface().colon_after, 2U);
    EXPECT_EQ(ram_of(layout, {{0x86, 0x5b, 0xcf, 0xe6}}), (Image{0x06, 0x5b, 0x4f, 0x66}));
}

TEST(Presets, ClockColonAnswersToItsIndicatorAndToTheFrame) {
    const Layout layout = layout_of("clock", meter);
    const Image lit{0x06, 0xdb, 0x4f, 0x66};
    EXPECT_EQ(ram_of(layout, {{0x06, 0x5b, 0x4f, 0x66}, 1}), lit);
    EXPECT_EQ(ram_of(layout, {{0x06, 0xdb, 0x4f, 0x66}, 0}), lit);
    EXPECT_EQ(layout.read({&lit, 1}), (Picture{{0x06, 0xdb, 0x4f, 0x66}, 1}));
}

}  // namespace
}  // namespace aipled
