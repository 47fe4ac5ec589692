#include "config/config.hpp"

#include <unistd.h>

#include <array>
#include <cerrno>
#include <fstream>

#include "config/chip_options.hpp"
#include "config/display.hpp"
#include "config/document.hpp"
#include "config/limits.hpp"
#include "text/letter_case.hpp"
#include "text/printable.hpp"

namespace aipled {
namespace config {
namespace {

namespace fs = std::filesystem;

/// Why `file` cannot be read, or empty. It is not opened, as a device or a FIFO might block.
std::string obstacle_to_reading(const fs::path& file) {
    std::error_code error;
    const fs::file_status status = fs::status(file, error);
    if (error) {
        return error.message();
    }
    if (!fs::is_regular_file(status)) {
        return fs::is_directory(status) ? "it is a folder" : "it is not a regular file";
    }
    return access(file.c_str(), R_OK) == 0 ? "" : std::generic_category().message(errno);
}

/// The tables under `[KEY.NAME]`.
std::span<const Value> named_tables(const Value& root, std::string_view key, std::size_t limit) {
    const Value* parent = root.find(key);
    if (parent == nullptr) {
        return {};
    }
    const std::vector<Value>& tables = parent->table(fmt::format("[{}.NAME]", key));
    if (tables.size() > limit) {
        throw Mistake(tables[limit].line, "too many {}s; the limit is {}", key, limit);
    }
    for (const Value& table : tables) {
        if (table.type != Value::Type::table) {
            throw Mistake(table.line, "{} is not in a {}'s table; begin each with [{}.NAME]",
                          in_quotes(table.key), key, key);
        }
        table.name_of(fmt::format("a {}", key));
    }
    return tables;
}

FontConfig read_font(const Value& table, const fs::path& folder, BadFonts bad_fonts) {
    static constexpr std::array<std::string_view, 2> keys{"file", "size"};
    table.allow_only(keys);
    const Value* file = table.find("file");
    if (file == nullptr) {
        throw Mistake(table.line, "file is missing; add the path of a BDF, PCF or TrueType font");
    }
    FontConfig font{folder / file->filled_text(),
                    Settings{table}.integer("size", 1, max_font_size, 0)};
    if (const std::string obstacle = obstacle_to_reading(font.file);
        !obstacle.empty() && bad_fonts == BadFonts::refuse) {
        throw Mistake(file->line, "cannot read {}: {}", font.file.string(), obstacle);
    }
    return font;
}

/// Calls `read`, and has its mistakes say which display or font they are in.
template <typename Read>
auto within(std::string_view kind, const Value& table, Read read) {
    try {
        return read();
    } catch (const Mistake& mistake) {
        throw Mistake(mistake.line, "{} \"{}\": {}", kind, table.key, mistake.what());
    }
}

void check_top_keys(const Value& root) {
    static constexpr std::array<std::string_view, 3> keys{"display", "font", "trust-clock"};
    for (const Value& entry : root.children) {
        if (entry.type != Value::Type::table && is_display_key(entry.key)) {
            throw Mistake(entry.line, "{} is a display's key; put it under [display.NAME]",
                          in_quotes(entry.key));
        }
    }
    root.allow_only(keys);
}

std::string place(const fs::path& file, unsigned line) {
    return fmt::format("{}:{}", printable(file.string()), line);
}

/// "living_room" is "living-room", as in the display's path on the bus.
void settle_display_names(Value& root) {
    for (Value& parent : root.children) {
        std::map<std::string, unsigned> lines;
        for (Value& table : parent.key == "display" && parent.type == Value::Type::table
                                ? std::span{parent.children}
                                : std::span<Value>{}) {
            table.key = display_named(table.key);
            if (const auto [first, is_new] = lines.emplace(table.key, table.line); !is_new) {
                throw Mistake(table.line, "display {} is already on line {}; \"_\" counts as \"-\"",
                              in_quotes(table.key), first->second);
            }
        }
    }
}

Config read_config(Value root, const fs::path& file, BadFonts bad_fonts) {
    check_top_keys(root);
    settle_display_names(root);
    Config config{.trust_clock = Settings{root}.boolean("trust-clock", false)};
    for (const Value& table : named_tables(root, "font", max_fonts)) {
        config.fonts[table.key] =
            within("font", table, [&] { return read_font(table, file.parent_path(), bad_fonts); });
        config.fonts[table.key].origin = place(file, table.find("file")->line);
    }
    Sharing sharing;
    for (const Value& table : named_tables(root, "display", max_displays)) {
        config.displays.push_back(
            within("display", table, [&] { return read_display(table, config.fonts, sharing); }));
        config.displays.back().origin = place(file, table.line);
    }
    mark_lent_clocks(config.displays);
    return config;
}

}  // namespace
}  // namespace config

Config parse_config(std::string_view bytes, const std::filesystem::path& file, BadFonts bad_fonts) {
    try {
        return config::read_config(config::parse_document(bytes), file, bad_fonts);
    } catch (const config::Mistake& mistake) {
        throw ConfigError(config::place(file, mistake.line) + ": " + printable(mistake.what()));
    }
}

std::string config::read_document(const std::filesystem::path& file) {
    std::string obstacle = config::obstacle_to_reading(file);
    if (obstacle.empty()) {
        // One byte more than the limit is enough to tell that the file is over it.
        std::string bytes(config::max_file_bytes + 1, '\0');
        std::ifstream stream(file, std::ios::binary);
        stream.read(bytes.data(), static_cast<std::streamsize>(bytes.size()));
        if (stream.is_open() && !stream.bad()) {
            bytes.resize(stream.gcount());
            return bytes;
        }
        obstacle = std::generic_category().message(errno);
    }
    throw ConfigError(printable(file.string()) + ": cannot read the config: " + obstacle);
}

Config load_config(const std::filesystem::path& file, BadFonts bad_fonts) {
    return parse_config(config::read_document(file), file, bad_fonts);
}

}  // namespace aipled
