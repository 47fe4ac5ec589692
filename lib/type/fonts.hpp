#pragma once

#include <filesystem>
#include <map>
#include <string>

#include "type/face.hpp"

namespace aipled {

class FontFile;

/// The fonts that the config names, and Unifont for what they lack. For one thread at a time.
class Fonts {
public:
    struct Choice {
        /// Null where the built-in font is to be used.
        std::unique_ptr<Face> face;
        /// For the user, if that is not what was asked for.
        std::string warning;
    };

    /// `fallback` is Unifont's file, which need not exist; empty for none.
    explicit Fonts(std::filesystem::path fallback = {}) : fallback_path_(std::move(fallback)) {}

    /// Opens a BDF, PCF, TrueType or OpenType file, which may be gzipped. `size` is in pixels, and
    /// 0 fits each layer's height. Throws std::runtime_error with the cause, and then the name
    /// stands for the built-in font.
    void add(const std::string& name, const std::filesystem::path& file, unsigned size);

    /// Throws Refusal unless `name` has been added or is empty, for the built-in font.
    void check(const std::string& name) const;
    Choice choose(const std::string& name, unsigned height, bool grey) const;

    /// Spares opening it in vain.
    static bool fallback_may_have(char32_t character, unsigned height);
    /// It takes megabytes, and is in memory only while such a face lives.
    Choice fallback(unsigned height);

private:
    struct Entry {
        std::shared_ptr<FontFile> file;
        /// Why there is no file.
        std::string problem;
    };

    std::shared_ptr<FontFile> open_fallback();

    std::map<std::string, Entry> files_;
    std::filesystem::path fallback_path_;
    std::weak_ptr<FontFile> fallback_;
    std::string fallback_problem_;
    std::filesystem::file_time_type fallback_written_;
};

}  // namespace aipled
