#pragma once

#include <chrono>
#include <filesystem>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "chips/catalog.hpp"
#include "layout/layout.hpp"
#include "ports/line_id.hpp"

namespace aipled {

enum class PortKind { gpiod, gpiomem, serial, spidev };
std::string_view name_of(PortKind port);

/// One chip and how to reach it.
struct TileConfig {
    Chip chip{};
    PortKind port = PortKind::gpiod;
    /// Only with `serial` and `spidev`, which have no `lines`.
    std::string device;
    std::array<std::optional<LineId>, pin_count> lines;
    /// 0 on a chip that takes a UART.
    unsigned speed_khz = 0;
    ChipOptions options;

    /// Whether its edges must be on time, which takes real-time priority.
    bool needs_deadlines() const { return spec_of(chip).needs_deadlines && device.empty(); }

    bool operator==(const TileConfig&) const = default;
};

/// A time of 0 turns its event off.
struct KeyTimes {
    std::chrono::milliseconds debounce{10};
    std::chrono::milliseconds repeat_delay{500};
    std::chrono::milliseconds repeat_interval{100};
    std::chrono::milliseconds long_press{1000};
    std::chrono::milliseconds double_press{300};

    bool operator==(const KeyTimes&) const = default;
};

/// The keys of one chip.
struct KeyTile {
    std::size_t tile = 0;
    /// The chip's number for each, in the display's order.
    std::vector<unsigned> order;
    /// Whether the chip can tell that several are down.
    bool several = false;

    bool operator==(const KeyTile&) const = default;
};

/// A display's keys, numbered from 1 through its `tiles`.
struct KeypadConfig {
    bool scan = true;
    /// One for each key; the board's or the chip's, such as "KS1", where the config names none.
    std::vector<std::string> names;
    KeyTimes times;
    /// Whether the keys with `KEY_*` or `BTN_*` names are a Linux input device too.
    bool input_device = false;
    std::vector<KeyTile> tiles;

    bool operator==(const KeypadConfig&) const = default;
};

struct FontConfig {
    std::filesystem::path file;
    /// In pixels; 0 fits the font to the layer's height.
    unsigned size = 0;

    /// "FILE:LINE" of the key `file`, to begin messages with.
    std::string origin;
};

struct DisplayConfig {
    std::string name;
    /// "FILE:LINE" of the display's table, to begin messages with.
    std::string origin;
    /// At least one, all of one chip.
    std::vector<TileConfig> tiles;
    Layout layout;
    unsigned brightness = 100;
    /// `on-stop = "blank"`; the default, `"keep"`, leaves the picture.
    bool blank_on_stop = false;
    /// A key of `Config::fonts`, or empty for the built-in font.
    std::string font;
    std::optional<KeypadConfig> keypad;
};

struct Config {
    /// In the file's order.
    std::vector<DisplayConfig> displays;
    std::map<std::string, FontConfig> fonts;
    /// Show the time even though nothing says that the system clock has been set.
    bool trust_clock = false;
};

/// "FILE:LINE: cause", safe to print.
struct ConfigError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// What to do about a font whose file cannot be used.
enum class BadFonts { refuse, tolerate };

/// Reads and checks a config, fonts included, without opening a device. Throws ConfigError.
Config load_config(const std::filesystem::path& file, BadFonts bad_fonts = BadFonts::refuse);
Config parse_config(std::string_view bytes, const std::filesystem::path& file,
                    BadFonts bad_fonts = BadFonts::refuse);

}  // namespace aipled
