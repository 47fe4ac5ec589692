#include <fmt/format.h>
#include <gif_lib.h>

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "client/errors.hpp"
#include "client/image/formats.hpp"

namespace aipled::client {
namespace {

using namespace std::chrono_literals;

constexpr GraphicsControlBlock no_control{DISPOSAL_UNSPECIFIED, false, 0, NO_TRANSPARENT_COLOR};

/// Goes through a GIF's frames, and keeps none.
class GifReader {
public:
    explicit GifReader(Bytes bytes) : rest_(bytes) {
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
    /// Whether the file has asked to be played again, so far.
    bool loops() const { return loops_; }

    /// Moves to the next frame, whose pixels must then be read or skipped.
    bool next_frame() {
        control_ = no_control;
        // Many files lack the byte that marks their end.
        while (!rest_.empty()) {
            if (rest_.front() == 0) {
                // Some encoders end a frame twice.
                rest_ = rest_.subspan(1);
                continue;
            }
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
        } else if (block && code == APPLICATION_EXT_FUNC_CODE) {
            loops_ = loops_ || text_of({block + 1, block[0]}) == "NETSCAPE2.0";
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

    Bytes rest_;
    GifFileType* gif_ = nullptr;
    GraphicsControlBlock control_ = no_control;
    bool loops_ = false;
};

struct GifSurvey {
    Size canvas;
    std::size_t frames = 0;
    /// Whether the frames are the parts of one picture, as in a GIF of over 256 colours.
    bool is_still = false;
};

/// Checks the limits before anything is decompressed.
GifSurvey survey(Bytes bytes, const Reel& reel) {
    GifReader reader{bytes};
    GifSurvey found{{static_cast<unsigned>(reader.file().SWidth),
                     static_cast<unsigned>(reader.file().SHeight)}};
    bool moves = false;
    std::uint64_t painted = 0;
    while (reader.next_frame()) {
        const GifImageDesc& frame = reader.file().Image;
        const Size size{static_cast<unsigned>(frame.Width), static_cast<unsigned>(frame.Height)};
        reel.check_size(size, max_held_pixels);
        // Some encoders give too small a canvas, or none.
        found.canvas = {std::max<unsigned>(found.canvas.width, frame.Left + frame.Width),
                        std::max<unsigned>(found.canvas.height, frame.Top + frame.Height)};
        const GraphicsControlBlock& control = reader.control();
        const bool replaces = found.frames > 0 && size == found.canvas &&
                              control.TransparentColor == NO_TRANSPARENT_COLOR;
        moves = moves || replaces || control.DelayTime > 0 || control.DisposalMode > DISPOSE_DO_NOT;
        painted += size.area();
        reel.check_frames(++found.frames);
        reader.skip_pixels();
    }
    if (found.frames == 0) {
        throw Failure{"broken GIF: it has no frame"};
    }
    reel.check_size(found.canvas, max_held_pixels, found.frames);
    found.is_still = !moves && (!reader.loops() || painted <= found.canvas.area());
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

class GifCanvas {
public:
    explicit GifCanvas(Size size) : size_(size), pixels_(size.area()) {}

    /// Draws the reader's frame, gives the picture to a reel if there is one, and disposes of the
    /// frame as it asks.
    void play(GifReader& reader, Reel* reel) {
        const int disposal = reader.control().DisposalMode;
        std::vector<Rgba> before = disposal == DISPOSE_PREVIOUS ? pixels_ : std::vector<Rgba>{};
        draw(reader);
        if (reel) {
            reel->add_frame(pixels_, reader.control().DelayTime * 10ms);
        }
        const GifImageDesc& frame = reader.file().Image;
        if (disposal == DISPOSE_PREVIOUS) {
            pixels_ = std::move(before);
        } else if (disposal == DISPOSE_BACKGROUND) {
            // To clear, as browsers do, and not to the file's background colour.
            for (int y = 0; y < frame.Height; ++y) {
                std::fill_n(row_of(frame, y), frame.Width, Rgba{});
            }
        }
    }

private:
    Rgba* row_of(const GifImageDesc& frame, int y) {
        return &pixels_[(frame.Top + y) * size_.width + frame.Left];
    }

    void draw(GifReader& reader) {
        const GifImageDesc& frame = reader.file().Image;
        const ColorMapObject* colours = frame.ColorMap ? frame.ColorMap : reader.file().SColorMap;
        if (!colours) {
            throw Failure{"broken GIF: it has no colour table"};
        }
        std::array<Rgba, 256> palette{};
        for (int i = 0; i < colours->ColorCount; ++i) {
            const GifColorType& colour = colours->Colors[i];
            palette.at(i) = {colour.Red, colour.Green, colour.Blue, 255};
        }
        const int clear = reader.control().TransparentColor;
        std::vector<GifPixelType> line(frame.Width);
        for (const int y : row_order(frame)) {
            reader.read_line(line);
            Rgba* row = row_of(frame, y);
            for (std::size_t x = 0; x < line.size(); ++x) {
                if (line[x] != clear) {
                    row[x] = palette[line[x]];
                }
            }
        }
    }

    Size size_;
    std::vector<Rgba> pixels_;
};

}  // namespace

void decode_gif(Bytes bytes, Reel& reel) {
    const GifSurvey found = survey(bytes, reel);
    reel.start(found.canvas, found.is_still ? 1 : found.frames);
    GifCanvas canvas{found.canvas};
    GifReader reader{bytes};
    for (std::size_t frame = 1; frame <= found.frames && reader.next_frame(); ++frame) {
        canvas.play(reader, !found.is_still || frame == found.frames ? &reel : nullptr);
    }
}

}  // namespace aipled::client
