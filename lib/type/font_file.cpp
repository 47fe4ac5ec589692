#include "type/font_file.hpp"

#include <fmt/core.h>
#include <freetype/freetype.h>
#include <freetype/ftbdf.h>
#include <freetype/ftbitmap.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>

namespace aipled {
namespace {

constexpr unsigned max_size = 256;
/// A damaged font may claim any size for a glyph.
constexpr int max_glyph_side = 4 * max_size;
constexpr std::size_t max_file_bytes = 256 * 1024 * 1024;
constexpr std::size_t max_unzipped_bytes = 64 * 1024 * 1024;
constexpr std::size_t max_cache_bytes = 256 * 1024;
constexpr std::size_t cache_entry_bytes = 128;
constexpr std::size_t max_advances = 8192;

/// The whole font, unpacked. FreeType would map the file, and crash once that is written over; and
/// it inflates from the start for every glyph that lies before the last one.
std::vector<unsigned char> read_whole(const std::filesystem::path& file) {
    const Handle<gzFile_s, gzclose> stream{gzopen(file.c_str(), "rbe")};
    if (!stream) {
        throw std::runtime_error(std::strerror(errno));
    }
    const std::uintmax_t size = std::filesystem::file_size(file);
    if (size > max_file_bytes) {
        throw std::runtime_error(fmt::format("it is larger than {} MiB", max_file_bytes >> 20));
    }
    const std::size_t limit = gzdirect(stream.get()) != 0 ? max_file_bytes : max_unzipped_bytes;
    std::vector<unsigned char> bytes;
    bytes.reserve(size);
    std::array<unsigned char, 16384> block{};
    int count = 0;
    while ((count = gzread(stream.get(), block.data(), block.size())) > 0) {
        if (bytes.size() + count > limit) {
            throw std::runtime_error(fmt::format("it unpacks to more than {} MiB", limit >> 20));
        }
        bytes.insert(bytes.end(), block.begin(), block.begin() + count);
    }
    int error = Z_OK;
    gzerror(stream.get(), &error);
    if (error != Z_OK) {
        throw std::runtime_error("its gzip data is damaged or cut short");
    }
    bytes.shrink_to_fit();
    return bytes;
}

/// The tallest strike within `height`, if any.
std::optional<unsigned> strike_within(const FT_FaceRec& face, unsigned height) {
    std::optional<unsigned> best;
    for (int n = 0; n < face.num_fixed_sizes; ++n) {
        const int rows = face.available_sizes[n].height;
        if (rows <= static_cast<int>(height) &&
            (!best || rows > face.available_sizes[*best].height)) {
            best = n;
        }
    }
    return best;
}

bool is_console_font(const std::vector<unsigned char>& bytes) {
    const std::string_view start{reinterpret_cast<const char*>(bytes.data()), bytes.size()};
    return start.starts_with("\x36\x04") || start.starts_with("\x72\xb5\x4a\x86");
}

FontEncoding encoding_of(FT_Face face) {
    const char* registry = nullptr;
    const char* encoding = nullptr;
    if (face->charmap->encoding == FT_ENCODING_UNICODE) {
        return {};
    }
    if (FT_Get_BDF_Charset_ID(face, &encoding, &registry) == 0 && registry && encoding) {
        return {registry, encoding};
    }
    return face->charmap->encoding == FT_ENCODING_APPLE_ROMAN ? FontEncoding{"Apple", "Macintosh"}
           : FT_IS_SCALABLE(face)                             ? FontEncoding{"Font", "Specific"}
                                                              : FontEncoding{};
}

std::uint64_t key_of(char32_t character, FontFile::Style style) {
    return std::uint64_t{character} << 32 | style.size << 1 | (style.grey ? 1U : 0U);
}

}  // namespace

void FontFile::close_library(FT_Library library) {
    FT_Done_FreeType(library);
}

void FontFile::close_face(FT_Face face) {
    FT_Done_Face(face);
}

FontFile::FontFile(const std::filesystem::path& file, unsigned size) : size_(size) {
    if (size > max_size) {
        throw std::runtime_error(fmt::format("its size must be at most {} pixels", max_size));
    }
    // Opening a pipe would wait for ever.
    if (std::error_code error; !std::filesystem::is_regular_file(file, error)) {
        throw std::runtime_error(error ? error.message() : "it is not a file");
    }
    bytes_ = read_whole(file);
    if (is_console_font(bytes_)) {
        throw std::runtime_error(
            "it is a console font (PSF), which cannot be used; take the same font as BDF or PCF, "
            "as in the packages xfonts-terminus and xfonts-base");
    }

    FT_Library library = nullptr;
    if (FT_Init_FreeType(&library) != 0) {
        throw std::runtime_error("FreeType did not start");
    }
    library_.reset(library);
    FT_Face face = nullptr;
    const FT_Error error =
        FT_New_Memory_Face(library, bytes_.data(), static_cast<FT_Long>(bytes_.size()), 0, &face);
    if (error != 0) {
        throw std::runtime_error(fmt::format(
            "it is not a whole BDF, PCF, TrueType or OpenType font (FreeType error {:#04x})",
            error));
    }
    face_.reset(face);
    // Bitmap fonts often name no encoding; theirs is then the best guess.
    if (!face->charmap &&
        (face->num_charmaps == 0 || FT_Set_Charmap(face, face->charmaps[0]) != 0)) {
        throw std::runtime_error("it maps no characters to its glyphs");
    }
    encoding_ = encoding_of(face);
    if (!fit(max_size)) {
        throw std::runtime_error("it has no size that can be drawn");
    }
}

bool FontFile::select(unsigned size) {
    if (selected_ != size) {
        FT_Face face = face_.get();
        const FT_Error error = FT_IS_SCALABLE(face) ? FT_Set_Pixel_Sizes(face, 0, size)
                                                    : FT_Select_Size(face, static_cast<int>(size));
        selected_ = error == 0 ? std::optional{size} : std::nullopt;
    }
    return selected_.has_value();
}

std::optional<FontFile::Fit> FontFile::fit(unsigned height) {
    FT_Face face = face_.get();
    const unsigned wanted = size_ != 0 ? size_ : std::min(height, max_size);
    auto size = FT_IS_SCALABLE(face) ? wanted : strike_within(*face, wanted);
    if (!size && size_ != 0) {
        size = 0;
    }
    if (!size || !select(*size)) {
        return std::nullopt;
    }
    double ascent = static_cast<double>(face->size->metrics.ascender) / 64;
    double descent = static_cast<double>(-face->size->metrics.descender) / 64;
    if (FT_IS_SCALABLE(face)) {
        // Its own metrics leave room for stacked accents, which a few rows cannot spare.
        ascent = 1.0 * wanted * face->ascender / std::max(face->ascender - face->descender, 1);
        descent = wanted - ascent;
    }
    return Fit{*size, static_cast<int>(std::lround((height + ascent - descent) / 2))};
}

unsigned FontFile::least_height() const {
    int least = max_size;
    for (int n = 0; n < face_->num_fixed_sizes; ++n) {
        least = std::min<int>(least, face_->available_sizes[n].height);
    }
    return least;
}

bool FontFile::has(char32_t character) const {
    const auto code = encoding_.code_of(character);
    return code && FT_Get_Char_Index(face_.get(), *code) != 0;
}

int FontFile::advance(char32_t character, Style style) {
    if (advances_.size() > max_advances) {
        advances_.clear();
    }
    const auto [entry, is_new] = advances_.try_emplace(key_of(character, style), 0);
    if (is_new && load(character, style, false)) {
        entry->second = static_cast<int>(
            std::clamp<FT_Pos>((face_->glyph->advance.x + 32) / 64, 0, max_glyph_side));
    }
    return entry->second;
}

const Glyph& FontFile::render(char32_t character, Style style) {
    const auto key = key_of(character, style);
    if (const auto found = cache_.find(key); found != cache_.end()) {
        return found->second;
    }
    if (cached_bytes_ > max_cache_bytes) {
        cache_.clear();
        cached_bytes_ = 0;
    }
    const Glyph& glyph = cache_.emplace(key, draw(character, style)).first->second;
    cached_bytes_ += cache_entry_bytes + glyph.pixels.size();
    return glyph;
}

bool FontFile::load(char32_t character, Style style, bool with_pixels) {
    const FT_Int32 target = style.grey ? FT_LOAD_TARGET_NORMAL : FT_LOAD_TARGET_MONO;
    const FT_Int32 extent = with_pixels ? FT_LOAD_RENDER : FT_LOAD_DEFAULT;
    const auto code = encoding_.code_of(character);
    return code && select(style.size) && FT_Load_Char(face_.get(), *code, extent | target) == 0;
}

Glyph FontFile::draw(char32_t character, Style style) {
    Glyph glyph;
    if (!load(character, style, true)) {
        return glyph;
    }
    const FT_GlyphSlotRec& slot = *face_->glyph;
    FT_Bitmap bytes;
    FT_Bitmap_Init(&bytes);
    if (slot.bitmap.width <= max_glyph_side && slot.bitmap.rows <= max_glyph_side &&
        FT_Bitmap_Convert(library_.get(), &slot.bitmap, &bytes, 1) == 0) {
        glyph = {slot.bitmap_left, -slot.bitmap_top, static_cast<int>(bytes.width),
                 static_cast<int>(bytes.rows)};
        glyph.pixels.resize(glyph.width * glyph.height);
        const int brightest = std::max(bytes.num_grays - 1, 1);
        std::transform(bytes.buffer, bytes.buffer + glyph.pixels.size(), glyph.pixels.begin(),
                       [&](int level) { return level * 255 / brightest; });
    }
    FT_Bitmap_Done(library_.get(), &bytes);
    return glyph;
}

}  // namespace aipled
