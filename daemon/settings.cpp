#include "settings.hpp"

#include <fmt/core.h>

#include "text/printable.hpp"

namespace aipled {

Settings load_settings(const std::filesystem::path& file) {
    Settings settings{load_config(file), std::make_shared<Fonts>()};
    for (const auto& [name, font] : settings.config.fonts) {
        try {
            settings.fonts->add(name, font.file, font.size);
        } catch (const std::runtime_error& error) {
            throw ConfigError(fmt::format("{}: font {}: {}", font.origin, in_quotes(name),
                                          printable(error.what())));
        }
    }
    return settings;
}

}  // namespace aipled
