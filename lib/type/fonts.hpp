#pragma once

#include <filesystem>
#include <map>
#include <string>

#include "type/face.hpp"

namespace aipled {

class FontFile;

/// The fonts that the config names. For one thread at a time.
class Fonts {
public:
    /// Opens a BDF, PCF, TrueType or OpenType file, which may be gzipped. `size` is in pixels, and
    /// 0 fits each layer's height. Throws std::runtime_error with the cause, and then the name
    /// stands for the built-in font.
    void add(const std::string& name, const std::filesystem::path& file, unsigned size);

    /// Throws Refusal unless `name` has been added or is empty, for the built-in font.
    void check(const std::string& name) const;
    /// Null where the built-in font is to be used.
    std::unique_ptr<Face> face(const std::string& name, unsigned height, bool grey) const;

private:
    std::map<std::string, std::shared_ptr<FontFile>> files_;
};

}  // namespace aipled
