#pragma once

#include "config/config.hpp"
#include "type/fonts.hpp"

namespace aipled {

/// A config with its fonts open.
struct Settings {
    Config config;
    std::shared_ptr<Fonts> fonts;
    /// Why some of those stand for the built-in font; else empty.
    std::string font_problem;
};

/// Throws ConfigError.
Settings load_settings(const std::filesystem::path& file, BadFonts bad_fonts);

}  // namespace aipled
