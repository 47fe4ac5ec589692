#pragma once

#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "config/config.hpp"

namespace aipled {

// Each is five lines long, so that a key added to one is on line 6.
inline const std::string oven = "[display.oven]\nchip='aip1616'\nclk=17\ndin=27\nstb=22\n";
inline const std::string panel = "[display.panel]\nchip='aip1651'\nclk=23\ndio=24\n\n";
inline const std::string meter = "[display.meter]\nchip='aip1652'\nsda=25\n\n\n";
inline const std::string sign = "[display.sign]\nchip='aip1632c'\ncs=16\nwr=20\ndata=21\n";
inline const std::string glow = "[display.glow]\nchip='aip33092'\nscl=5\nsda=6\n\n";

inline Config parsed(std::string_view text) {
    return parse_config(text, "a.toml");
}

inline DisplayConfig only_display(std::string_view text) {
    return parsed(text).displays.at(0);
}

/// `piece(0)`, `piece(1)` and so on.
template <typename Piece>
std::string numbered(unsigned count, Piece piece) {
    std::string text;
    for (unsigned index = 0; index < count; ++index) {
        text += piece(index);
    }
    return text;
}

inline void expect_mistake(std::string_view text, unsigned line, std::string_view cause) {
    std::string message = "accepted";
    try {
        parsed(text);
    } catch (const ConfigError& error) {
        message = error.what();
    }
    EXPECT_TRUE(message.starts_with("a.toml:" + std::to_string(line) + ": ") &&
                message.find(cause) != std::string::npos)
        << "wanted line " << line << ": " << cause << "\ngot " << message << "\nfor\n"
        << text.substr(0, 400);
}

inline void expect_same_displays(const Config& got, const Config& wanted) {
    ASSERT_EQ(got.displays.size(), wanted.displays.size());
    for (std::size_t index = 0; index < got.displays.size(); ++index) {
        const DisplayConfig& one = got.displays[index];
        const DisplayConfig& other = wanted.displays[index];
        EXPECT_TRUE(one.name == other.name && one.tiles == other.tiles &&
                    one.layout == other.layout && one.brightness == other.brightness &&
                    one.blank_on_stop == other.blank_on_stop && one.font == other.font &&
                    one.keypad == other.keypad)
            << other.name;
    }
}

inline std::vector<Image> ram_of(const DisplayConfig& display, const Picture& picture) {
    std::vector<Image> images(display.tiles.size());
    display.layout.write(picture, images);
    return images;
}

}  // namespace aipled
