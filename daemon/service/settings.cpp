#include "daemon/service/settings.hpp"

#include <fmt/core.h>
#include <spdlog/spdlog.h>

#include <cstdlib>

#include "text/printable.hpp"

namespace aipled {
namespace {

const char* fallback_font() {
    const char* named = std::getenv("AIPLED_UNIFONT");
    return named ? named : "/usr/share/fonts/X11/misc/unifont.pcf.gz";
}

}  // namespace

Settings load_settings(const std::filesystem::path& file, BadFonts bad_fonts) {
    Settings settings{load_config(file, bad_fonts), std::make_shared<Fonts>(fallback_font())};
    for (const auto& [name, font] : settings.config.fonts) {
        try {
            settings.fonts->add(name, font.file, font.size);
        } catch (const std::exception& error) {
            const std::string problem = fmt::format("{}: font {}: {}", font.origin, in_quotes(name),
                                                    printable(error.what()));
            if (bad_fonts == BadFonts::refuse) {
                throw ConfigError(problem);
            }
            spdlog::error("{}; the built-in font stands in for it", problem);
            settings.font_problem += (settings.font_problem.empty() ? "" : ", and ") + problem;
        }
    }
    return settings;
}

}  // namespace aipled
