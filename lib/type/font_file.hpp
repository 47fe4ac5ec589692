#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <tuple>

#include "system/handle.hpp"
#include "type/face.hpp"

struct FT_LibraryRec_;
struct FT_FaceRec_;

namespace aipled {

/// One font, open in FreeType, with a bounded cache of its glyphs.
class FontFile {
public:
    struct Fit {
        /// Pixels to the em, or in a bitmap font the index of a strike.
        unsigned size = 0;
        /// The rows above the baseline that centre a line in the layer.
        int baseline = 0;
    };
    struct Style {
        unsigned size = 0;
        bool grey = false;
    };
    struct Rendered {
        /// Its top counts from the baseline.
        Glyph glyph;
        int advance = 0;
    };

    /// Throws std::runtime_error.
    FontFile(const std::filesystem::path& file, unsigned size);

    /// Nothing if the font has no size of its own and cannot be made that small.
    std::optional<Fit> fit(unsigned height);
    bool has(char32_t character) const;
    /// Valid until the next call. A damaged glyph is blank.
    const Rendered& render(char32_t character, Style style);

private:
    static void close_library(FT_LibraryRec_* library);
    static void close_face(FT_FaceRec_* face);

    bool select(unsigned size);
    Rendered load(char32_t character, Style style);

    unsigned size_;
    std::vector<unsigned char> bytes_;
    Handle<FT_LibraryRec_, close_library> library_;
    Handle<FT_FaceRec_, close_face> face_;
    std::optional<unsigned> selected_;
    std::map<std::tuple<char32_t, unsigned, bool>, Rendered> cache_;
    std::size_t cached_bytes_ = 0;
};

}  // namespace aipled
