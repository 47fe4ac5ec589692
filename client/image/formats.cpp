#include "client/image/formats.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "client/errors.hpp"

namespace aipled::client {
namespace {

using namespace std::string_view_literals;

/// The offset of a mark in text, which may come after comments and the like.
constexpr std::size_t anywhere = 1024;

struct Mark {
    std::string_view bytes;
    std::size_t offset = 0;

    bool is_in(std::string_view file) const {
        return offset == anywhere ? file.substr(0, anywhere).find(bytes) != std::string_view::npos
                                  : file.substr(std::min(offset, file.size())).starts_with(bytes);
    }
};

struct Readable {
    Mark mark;
    void (*decode)(Bytes, Reel&);
};

constexpr std::array readable{
    Readable{{"\x89PNG"}, decode_png}, Readable{{"\xff\xd8"}, decode_jpeg},
    Readable{{"GIF8"}, decode_gif},    Readable{{"WEBP", 8}, decode_webp},
    Readable{{"BM"}, decode_bmp},      Readable{{"\0\0\1\0"sv}, decode_ico},
    Readable{{"P1"}, decode_pnm},      Readable{{"P2"}, decode_pnm},
    Readable{{"P3"}, decode_pnm},      Readable{{"P4"}, decode_pnm},
    Readable{{"P5"}, decode_pnm},      Readable{{"P6"}, decode_pnm},
};

constexpr std::string_view by_imagemagick = "convert FILE picture.png";
constexpr std::string_view by_ffmpeg = "ffmpeg -i FILE -vf scale=64:-1 picture.gif";

struct Foreign {
    Mark mark;
    std::string_view name;
    std::string_view command = by_imagemagick;
};

constexpr std::array foreign{
    Foreign{{"II*\0"sv}, "TIFF"},
    Foreign{{"MM\0*"sv}, "TIFF"},
    Foreign{{"ftypavi", 4}, "AVIF"},
    Foreign{{"ftyphe", 4}, "HEIC"},
    Foreign{{"ftypmif1", 4}, "HEIF"},
    Foreign{{"ftyp", 4}, "MP4 or QuickTime video", by_ffmpeg},
    Foreign{{"\x1a\x45\xdf\xa3"}, "WebM or Matroska video", by_ffmpeg},
    Foreign{{"AVI ", 8}, "AVI video", by_ffmpeg},
    Foreign{{"\xff\x0a"}, "JPEG XL", "djxl FILE picture.png"},
    Foreign{{"JXL ", 4}, "JPEG XL", "djxl FILE picture.png"},
    Foreign{{"jP  ", 4}, "JPEG 2000"},
    Foreign{{"8BPS"}, "Photoshop's PSD"},
    Foreign{{"gimp xcf"}, "GIMP's XCF"},
    Foreign{{"qoif"}, "QOI", "ffmpeg -i FILE picture.png"},
    Foreign{{"P7"}, "PAM"},
    Foreign{{"%PDF"}, "PDF", "pdftoppm -png -singlefile FILE picture"},
    Foreign{{"/* XPM */"}, "XPM"},
    Foreign{{"_width ", anywhere}, "XBM"},
    Foreign{{"<svg", anywhere}, "SVG", "rsvg-convert FILE -o picture.png"},
};

}  // namespace

void decode_any(Bytes bytes, Reel& reel) {
    const std::string_view file = text_of(bytes);
    if (file.empty()) {
        throw Failure{"the file is empty"};
    }
    for (const Readable& format : readable) {
        if (format.mark.is_in(file)) {
            format.decode(bytes, reel);
            return;
        }
    }
    if (Mark{"<html", anywhere}.is_in(file)) {
        throw Failure{"this is a web page; save the picture that is on it"};
    }
    for (const Foreign& format : foreign) {
        if (format.mark.is_in(file)) {
            throw Failure{
                fmt::format("{} is not read; convert it with \"{}\"", format.name, format.command)};
        }
    }
    // Its mark is at its end.
    if (file.ends_with("TRUEVISION-XFILE.\0"sv)) {
        throw Failure{fmt::format("TGA is not read; convert it with \"{}\"", by_imagemagick)};
    }
    throw Failure{fmt::format(
        "not a PNG, JPEG, GIF, WebP, BMP, ICO or PNM; if it is a picture, convert it with \"{}\"",
        by_imagemagick)};
}

}  // namespace aipled::client
