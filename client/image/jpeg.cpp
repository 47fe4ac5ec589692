#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <vector>

// jpeglib.h needs FILE, and jerror.h needs jpeglib.h.
#include <jpeglib.h>

#include <jerror.h>

#include "client/errors.hpp"
#include "client/image/formats.hpp"

namespace aipled::client {
namespace {

constexpr int exif_marker = JPEG_APP0 + 1;
// libjpeg shrinks quickly, but not in linear light, so it may take only the first steps.
constexpr unsigned least_oversampling = 32;

unsigned orientation_of(const jpeg_decompress_struct& jpeg) {
    for (const auto* marker = jpeg.marker_list; marker; marker = marker->next) {
        const Bytes data{marker->data, marker->data_length};
        if (text_of(data).starts_with("Exif")) {
            return exif_orientation(data);
        }
    }
    return 1;
}

class JpegReader {
public:
    JpegReader() {
        jpeg_.err = jpeg_std_error(&errors_);
        jpeg_.client_data = this;
        errors_.error_exit = give_up;
        errors_.emit_message = on_message;
        progress_.progress_monitor = on_progress;
    }
    ~JpegReader() { jpeg_destroy_decompress(&jpeg_); }
    JpegReader(const JpegReader&) = delete;
    JpegReader& operator=(const JpegReader&) = delete;

    void read(Bytes bytes, Reel& reel) {
        attempt([&] {
            jpeg_create_decompress(&jpeg_);
            jpeg_.progress = &progress_;
            jpeg_.mem->max_memory_to_use = max_jpeg_memory;
            jpeg_mem_src(&jpeg_, bytes.data(), bytes.size());
            jpeg_save_markers(&jpeg_, exif_marker, 0xffff);
            jpeg_read_header(&jpeg_, TRUE);
        });
        // In other files, the decoder does not notice when pixels are missing too.
        attempt([&] { may_lack_end_ = !jpeg_has_multiple_scans(&jpeg_) && !jpeg_.arith_code; });
        const Size size{jpeg_.image_width, jpeg_.image_height};
        reel.check_size(size, max_image_pixels);
        const unsigned orientation = orientation_of(jpeg_);
        const Size room = reel.room_for(turned(size, orientation));
        const unsigned enough = least_oversampling * std::max(room.width, room.height);
        while (jpeg_.scale_denom < 8 &&
               std::max(jpeg_.image_width, jpeg_.image_height) / (2 * jpeg_.scale_denom) >=
                   enough) {
            jpeg_.scale_denom *= 2;
        }
        jpeg_.out_color_space = jpeg_.num_components == 4 ? JCS_CMYK : JCS_RGB;
        attempt([&] { jpeg_calc_output_dimensions(&jpeg_); });
        reel.start({jpeg_.output_width, jpeg_.output_height}, 1, orientation);
        attempt([&] { jpeg_start_decompress(&jpeg_); });

        std::vector<JSAMPLE> samples(std::size_t{jpeg_.output_width} * jpeg_.output_components);
        std::vector<Rgba> row(jpeg_.output_width);
        for (unsigned y = 0; y < jpeg_.output_height; ++y) {
            JSAMPROW line = samples.data();
            attempt([&] { jpeg_read_scanlines(&jpeg_, &line, 1); });
            for (std::size_t x = 0; x < row.size(); ++x) {
                const JSAMPLE* pixel = &samples[x * jpeg_.output_components];
                // CMYK files hold each ink's absence, as Photoshop writes them.
                const unsigned paper = jpeg_.output_components == 4 ? pixel[3] : 255;
                const auto channel = [&](int n) {
                    return static_cast<std::uint8_t>(pixel[n] * paper / 255);
                };
                row[x] = {channel(0), channel(1), channel(2), 255};
            }
            reel.add_row(y, row);
        }
        reel.end_frame();
    }

private:
    template <typename Call>
    void attempt(const Call& call) {
        if (completes(jump_, call)) {
            return;
        }
        if (jpeg_.input_scan_number > max_jpeg_scans || errors_.msg_code == JERR_NO_BACKING_STORE) {
            throw Failure{
                fmt::format("this progressive JPEG is over the limit of {} scans or {} MiB of "
                            "memory; scale the picture down first",
                            max_jpeg_scans, max_jpeg_memory >> 20)};
        }
        if (lacks_end_) {
            errors_.msg_code = JWRN_JPEG_EOF;
        }
        std::array<char, JMSG_LENGTH_MAX> cause{};
        errors_.format_message(reinterpret_cast<j_common_ptr>(&jpeg_), cause.data());
        throw Failure{std::string{"broken JPEG: "} + cause.data()};
    }

    [[noreturn]] static void give_up(j_common_ptr jpeg) {
        std::longjmp(static_cast<JpegReader*>(jpeg->client_data)->jump_, 1);
    }

    /// libjpeg only warns of these, and fills the rest with grey.
    static void on_message(j_common_ptr jpeg, int /*level*/) {
        const int code = jpeg->err->msg_code;
        auto& self = *static_cast<JpegReader*>(jpeg->client_data);
        if (code == JWRN_JPEG_EOF && self.may_lack_end_) {
            self.lacks_end_ = true;
        } else if (code == JWRN_JPEG_EOF || code == JWRN_HIT_MARKER || code == JWRN_HUFF_BAD_CODE) {
            give_up(jpeg);
        }
    }

    static void on_progress(j_common_ptr jpeg) {
        if (static_cast<JpegReader*>(jpeg->client_data)->jpeg_.input_scan_number > max_jpeg_scans) {
            give_up(jpeg);
        }
    }

    jpeg_decompress_struct jpeg_{};
    jpeg_error_mgr errors_{};
    jpeg_progress_mgr progress_{};
    std::jmp_buf jump_{};
    bool may_lack_end_ = false;
    bool lacks_end_ = false;
};

}  // namespace

void decode_jpeg(Bytes bytes, Reel& reel) {
    JpegReader{}.read(bytes, reel);
}

}  // namespace aipled::client
