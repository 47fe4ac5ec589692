#pragma once

#include "config/config.hpp"
#include "render/fonts.hpp"

namespace aipled {

/// A config with its fonts open.
struct Settings {
    Config config;
    std::shared_ptr<Fonts> fonts;
};

/// Throws ConfigError.
Settings load_settings(const std::filesystem::path& file);

}  // namespace aipled
