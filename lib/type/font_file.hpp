#pragma once

#include <filesystem>
#include <optional>
#include <unordered_map>

#include "system/handle.hpp"
#include "type/face.hpp"
#include "type/font_encoding.hpp"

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

    /// Throws std::runtime_error.
    FontFile(const std::filesystem::path& file, unsigned size);

    /// Nothing if the font has no size of its own and cannot be made that small.
    std::optional<Fit> fit(unsigned height);
    bool has(char32_t character) const;
    int advance(char32_t character, Style style);
    /// Valid until the next call. Its top counts from the baseline. A damaged glyph is blank.
    const Glyph& render(char32_t character, Style style);

    /// The rows of a bitmap font's smallest size.
    unsigned least_height() const;
    const FontEncoding& encoding() const { return encoding_; }

private:
    static void close_library(FT_LibraryRec_* library);
    static void close_face(FT_FaceRec_* face);

    bool select(unsigned size);
    bool load(char32_t character, Style style, bool with_pixels);
    Glyph draw(char32_t character, Style style);

    unsigned size_;
    std::vector<unsigned char> bytes_;
    Handle<FT_LibraryRec_, close_library> library_;
    Handle<FT_FaceRec_, close_face> face_;
    std::optional<unsigned> selected_;
    FontEncoding encoding_;
    /// Apart from the glyphs, since a whole text is measured and only what is in view is drawn.
    std::unordered_map<std::uint64_t, int> advances_;
    std::unordered_map<std::uint64_t, Glyph> cache_;
    std::size_t cached_bytes_ = 0;
};

}  // namespace aipled
