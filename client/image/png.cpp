#include <png.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstring>
#include <string>
#include <vector>

#include "client/errors.hpp"
#include "client/image/formats.hpp"

namespace aipled::client {
namespace {

class PngReader {
public:
    explicit PngReader(Bytes bytes)
        : rest_(bytes),
          png_(png_create_read_struct(PNG_LIBPNG_VER_STRING, this, on_error,
                                      [](png_structp, png_const_charp) {})),
          info_(png_create_info_struct(png_)) {}
    ~PngReader() { png_destroy_read_struct(&png_, &info_, nullptr); }
    PngReader(const PngReader&) = delete;
    PngReader& operator=(const PngReader&) = delete;

    void read(Reel& reel, unsigned orientation) {
        if (!info_) {
            throw std::bad_alloc{};
        }
        attempt([&] {
            png_set_read_fn(png_, this, on_read);
            // Compressed text and profiles could be of any size, and none is needed.
            png_set_keep_unknown_chunks(png_, PNG_HANDLE_CHUNK_NEVER, nullptr, -1);
            png_set_user_limits(png_, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
            png_read_info(png_, info_);
        });
        const Size size{png_get_image_width(png_, info_), png_get_image_height(png_, info_)};
        reel.check_size(size, max_image_pixels);
        int passes = 0;
        attempt([&] {
            png_set_expand(png_);
            png_set_scale_16(png_);
            png_set_gray_to_rgb(png_);
            png_set_add_alpha(png_, 0xff, PNG_FILLER_AFTER);
            passes = png_set_interlace_handling(png_);
            png_read_update_info(png_, info_);
        });

        reel.start(size, 1, orientation);
        std::vector<Rgba> pixels(size.width);
        for (int pass = 0; pass < passes; ++pass) {
            for (unsigned y = 0; y < size.height; ++y) {
                if (passes > 1 && PNG_ROW_IN_INTERLACE_PASS(y, pass) == 0) {
                    attempt([&] { png_read_row(png_, nullptr, nullptr); });
                    continue;
                }
                // A pass fills only its own pixels; the others stay clear, and add no light.
                std::fill(pixels.begin(), pixels.end(), Rgba{});
                attempt([&] {
                    png_read_row(png_, reinterpret_cast<png_bytep>(pixels.data()), nullptr);
                });
                reel.add_row(y, pixels);
            }
        }
        reel.end_frame();
    }

private:
    template <typename Call>
    void attempt(const Call& call) {
        if (!completes(jump_, call)) {
            throw Failure{std::string{"broken PNG: "} + cause_.data()};
        }
    }

    [[noreturn]] static void on_error(png_structp png, png_const_charp message) {
        auto* self = static_cast<PngReader*>(png_get_error_ptr(png));
        std::snprintf(self->cause_.data(), self->cause_.size(), "%s", message);
        std::longjmp(self->jump_, 1);
    }

    static void on_read(png_structp png, png_bytep data, std::size_t size) {
        auto* self = static_cast<PngReader*>(png_get_io_ptr(png));
        if (size > self->rest_.size()) {
            png_error(png, "the file ends too soon");
        }
        std::memcpy(data, self->rest_.data(), size);
        self->rest_ = self->rest_.subspan(size);
    }

    Bytes rest_;
    std::jmp_buf jump_{};
    std::array<char, 200> cause_{};
    png_structp png_;
    png_infop info_;
};

/// The data of the first chunk of a type, or nothing.
Bytes chunk_of(Bytes file, std::string_view type) {
    // After the signature, each has a length, a type, its data and a checksum.
    for (std::size_t at = 8; at + 12 <= file.size();) {
        const std::size_t length = png_get_uint_32(&file[at]);
        if (length > file.size() - at - 12) {
            break;
        }
        if (text_of(file.subspan(at + 4, 4)) == type) {
            return file.subspan(at + 8, length);
        }
        at += length + 12;
    }
    return {};
}

}  // namespace

void decode_png(Bytes bytes, Reel& reel) {
    PngReader{bytes}.read(reel, exif_orientation(chunk_of(bytes, "eXIf")));
    const Bytes animation = chunk_of(bytes, "acTL");
    if (animation.size() >= 4 && png_get_uint_32(animation.data()) > 1) {
        reel.warn(
            "an animated PNG does not play, so only its first frame shows; make a GIF of it with "
            "\"apng2gif FILE\"");
    }
}

}  // namespace aipled::client
