#include <fmt/format.h>
#include <gif_lib.h>

#include <algorithm>
#include <array>

#include "client/errors.hpp"
#include "client/image/formats.hpp"

namespace aipled::client {
namespace {

using namespace std::chrono_literals;

constexpr GraphicsControlBlock no_control{DISPOSAL_UNSPECIFIED, false, 0, NO_TRANSPARENT_COLOR};

/// Goes through a GIF's frames, and keeps none.
class GifReader {
public:
    explicit GifReader(std::span<const std::uint8_t> bytes) : rest_(bytes) {
        int error = 0;
        gif_ = DGifOpen(this, on_read, &error);
        if (!gif_) {
            fail(error);
        }
    }
    ~GifReader() { DGifCloseFile(gif_, nullptr); }
    GifReader(const GifReader&) = delete;
    GifReader& operator=(const GifReader&) = delete;

    const GifFileType& file() const { return *gif_; }
    const GraphicsControlBlock& control() const { return control_; }

    /// Moves to the next frame, whose pixels must then be read or skipped.
    bool next_frame() {
        control_ = no_control;
        // Many files lack the byte that marks their end.
        while (!rest_.empty()) {
            GifRecordType type = UNDEFINED_RECORD_TYPE;
            check(DGifGetRecordType(gif_, &type));
            if (type == IMAGE_DESC_RECORD_TYPE) {
                check(DGifGetImageDesc(gif_));
                return true;
            }
            if (type != EXTENSION_RECORD_TYPE) {
                break;
            }
            read_extension();
        }
        return false;
    }

    void skip_pixels() {
        int code_size = 0;
        GifByteType* block = nullptr;
        check(DGifGetCode(gif_, &code_size, &block));
        while (block) {
            check(DGifGetCodeNext(gif_, &block));
        }
    }

    void read_line(std::vector<GifPixelType>& line) {
        check(DGifGetLine(gif_, line.data(), static_cast<int>(line.size())));
    }

private:
    void read_extension() {
        int code = 0;
        GifByteType* block = nullptr;
        check(DGifGetExtension(gif_, &code, &block));
        if (block && code == GRAPHICS_EXT_FUNC_CODE) {
            DGifExtensionToGCB(block[0], block + 1, &control_);
        }
        while (block) {
            check(DGifGetExtensionNext(gif_, &block));
        }
    }

    void check(int result) const {
        if (result == GIF_ERROR) {
            fail(gif_->Error);
        }
    }

    [[noreturn]] void fail(int error) const {
        const char* cause = rest_.empty() ? "the file ends too soon" : GifErrorString(error);
        throw Failure{fmt::format("broken GIF: {}", cause ? cause : "its data is damaged")};
    }

    static int on_read(GifFileType* gif, GifByteType* data, int wanted) {
        auto& rest = static_cast<GifReader*>(gif->UserData)->rest_;
        const std::size_t size = std::min<std::size_t>(wanted, rest.size());
        std::copy_n(rest.begin(), size, data);
        rest = rest.subspan(size);
        return static_cast<int>(size);
    }

    std::span<const std::uint8_t> rest_;
    GifFileType* gif_ = nullptr;
    GraphicsControlBlock control_ = no_control;
};

struct Survey {
    Size canvas;
    std::size_t frames = 0;
};

/// Checks the limits before anything is decompressed.
Survey survey(std::span<const std::uint8_t> bytes, const Target& target) {
    GifReader reader{bytes};
    Survey found{{static_cast<unsigned>(reader.file().SWidth),
                  static_cast<unsigned>(reader.file().SHeight)}};
    const std::size_t max_frames =
        std::min(max_animation_frames, max_animation_bytes / target.size.area());
    while (reader.next_frame()) {
        const GifImageDesc& frame = reader.file().Image;
        check_size({static_cast<unsigned>(frame.Width), static_cast<unsigned>(frame.Height)},
                   max_gif_pixels);
        // Some encoders give too small a canvas, or none.
        found.canvas = {std::max<unsigned>(found.canvas.width, frame.Left + frame.Width),
                        std::max<unsigned>(found.canvas.height, frame.Top + frame.Height)};
        if (++found.frames > max_frames) {
            throw Failure{fmt::format("the animation is over the limit of {} frames; shorten it",
                                      max_frames)};
        }
        reader.skip_pixels();
    }
    if (found.frames == 0) {
        throw Failure{"broken GIF: it has no frame"};
    }
    check_size(found.canvas, max_gif_pixels);
    if (std::uint64_t{found.canvas.area()} * found.frames > max_gif_pixels_in_all) {
        throw Failure{
            fmt::format("{} frames of {}x{} are over the limit of {} megapixels in all; scale the "
                        "animation down first",
                        found.frames, found.canvas.width, found.canvas.height,
                        max_gif_pixels_in_all / 1'000'000)};
    }
    return found;
}

/// The frame's rows in the order in which the file has them.
std::vector<int> row_order(const GifImageDesc& frame) {
    using Passes = std::vector<std::pair<int, int>>;
    std::vector<int> rows;
    for (const auto& [first, step] :
         frame.Interlace ? Passes{{0, 8}, {4, 8}, {2, 4}, {1, 2}} : Passes{{0, 1}}) {
        for (int y = first; y < frame.Height; y += step) {
            rows.push_back(y);
        }
    }
    return rows;
}

class Canvas {
public:
    Canvas(Size size, const Target& target)
        : size_(size), target_(target), light_(size.area()), exposure_(target.invert) {}

    /// Draws the reader's frame, takes the picture, and disposes of the frame as it asks.
    Frame play(GifReader& reader, Dither dither) {
        const int disposal = reader.control().DisposalMode;
        std::vector<Light> before = disposal == DISPOSE_PREVIOUS ? light_ : std::vector<Light>{};
        draw(reader);
        Scaler scaler{size_, target_};
        for (unsigned y = 0; y < size_.height; ++y) {
            scaler.add_row(y, std::span{light_}.subspan(std::size_t{y} * size_.width, size_.width));
        }
        const GifImageDesc& frame = reader.file().Image;
        if (disposal == DISPOSE_PREVIOUS) {
            light_ = std::move(before);
        } else if (disposal == DISPOSE_BACKGROUND) {
            // To clear, as browsers do, and not to the file's background colour.
            for (int y = 0; y < frame.Height; ++y) {
                std::fill_n(row_of(frame, y), frame.Width, 0);
            }
        }
        return scaler.frame(dither, exposure_.gain());
    }

private:
    Light* row_of(const GifImageDesc& frame, int y) {
        return &light_[(frame.Top + y) * size_.width + frame.Left];
    }

    void draw(GifReader& reader) {
        const GifImageDesc& frame = reader.file().Image;
        const ColorMapObject* colours = frame.ColorMap ? frame.ColorMap : reader.file().SColorMap;
        if (!colours) {
            throw Failure{"broken GIF: it has no colour table"};
        }
        std::array<Light, 256> palette{};
        for (int i = 0; i < colours->ColorCount; ++i) {
            const GifColorType& colour = colours->Colors[i];
            palette.at(i) = light_of(colour.Red, colour.Green, colour.Blue, 255, target_.invert);
        }
        const int clear = reader.control().TransparentColor;
        std::vector<GifPixelType> line(frame.Width);
        for (const int y : row_order(frame)) {
            reader.read_line(line);
            Light* row = row_of(frame, y);
            for (std::size_t x = 0; x < line.size(); ++x) {
                if (line[x] == clear) {
                    continue;
                }
                row[x] = palette[line[x]];
                if (row[x] > exposure_.brightest()) {
                    const GifColorType& colour = colours->Colors[line[x]];
                    exposure_.meter(colour.Red, colour.Green, colour.Blue, 255);
                }
            }
        }
    }

    Size size_;
    Target target_;
    std::vector<Light> light_;
    /// Of the frames so far, so that an animation does not flicker.
    Exposure exposure_;
};

}  // namespace

Steps decode_gif(std::span<const std::uint8_t> bytes, const Target& target) {
    const Survey found = survey(bytes, target);
    Canvas canvas{found.canvas, target};
    GifReader reader{bytes};
    Steps steps;
    while (steps.size() < found.frames && reader.next_frame()) {
        // Files with no real delay are made for browsers, which show them at this pace.
        const int delay = reader.control().DelayTime;
        steps.push_back({canvas.play(reader, found.frames > 1 ? Dither::ordered : Dither::diffused),
                         delay > 1 ? delay * 10ms : 100ms});
    }
    return steps;
}

}  // namespace aipled::client
