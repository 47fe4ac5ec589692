#include <webp/demux.h>

#include <chrono>
#include <cstdint>

#include "client/errors.hpp"
#include "client/image/formats.hpp"
#include "client/image/library.hpp"
#include "system/handle.hpp"

namespace aipled::client {
namespace {

const Library& webp() {
    static const Library library{"libwebpdemux.so.2", "libwebpdemux2"};
    return library;
}

void release_file(WebPDemuxer* file) {
    FROM(webp(), WebPDemuxDelete)(file);
}

void release_decoder(WebPAnimDecoder* decoder) {
    FROM(webp(), WebPAnimDecoderDelete)(decoder);
}

[[noreturn]] void fail() {
    throw Failure{"broken WebP: its data is damaged or ends too soon"};
}

unsigned orientation_of(const WebPDemuxer* file) {
    WebPChunkIterator exif{};
    if (FROM(webp(), WebPDemuxGetChunk)(file, "EXIF", 1, &exif) == 0) {
        return 1;
    }
    const unsigned orientation = exif_orientation({exif.chunk.bytes, exif.chunk.size});
    FROM(webp(), WebPDemuxReleaseChunkIterator)(&exif);
    return orientation;
}

}  // namespace

void decode_webp(Bytes bytes, Reel& reel) {
    const WebPData data{bytes.data(), bytes.size()};
    const Handle<WebPDemuxer, release_file> file{
        FROM(webp(), WebPDemuxInternal)(&data, 0, nullptr, WEBP_DEMUX_ABI_VERSION)};
    if (!file) {
        fail();
    }
    const auto feature = FROM(webp(), WebPDemuxGetI);
    const Size size{feature(file.get(), WEBP_FF_CANVAS_WIDTH),
                    feature(file.get(), WEBP_FF_CANVAS_HEIGHT)};
    const std::size_t frames = feature(file.get(), WEBP_FF_FRAME_COUNT);
    reel.check_frames(frames);
    reel.check_size(size, max_held_pixels, frames);
    reel.start(size, frames, orientation_of(file.get()));

    // With no options it gives RGBA, and a still as one frame.
    const Handle<WebPAnimDecoder, release_decoder> decoder{
        FROM(webp(), WebPAnimDecoderNewInternal)(&data, nullptr, WEBP_DEMUX_ABI_VERSION)};
    if (!decoder || frames == 0) {
        fail();
    }
    std::uint32_t start = 0;
    for (std::size_t frame = 0; frame < frames; ++frame) {
        std::uint8_t* pixels = nullptr;
        int end = 0;
        if (FROM(webp(), WebPAnimDecoderGetNext)(decoder.get(), &pixels, &end) == 0) {
            fail();
        }
        // Unsigned, since the library's count of milliseconds can wrap.
        reel.add_frame({reinterpret_cast<const Rgba*>(pixels), size.area()},
                       std::chrono::milliseconds{static_cast<std::uint32_t>(end) - start});
        start = end;
    }
}

}  // namespace aipled::client
