#pragma once

#include <csetjmp>
#include <cstdint>
#include <span>
#include <string_view>

#include "client/image/reel.hpp"

namespace aipled::client {

inline constexpr std::size_t max_image_bytes = std::size_t{64} << 20;
inline constexpr std::uint64_t max_image_pixels = 128'000'000;
/// For the formats that are in memory whole, which is all but PNG and JPEG.
inline constexpr std::uint64_t max_held_pixels = 16'000'000;
/// A progressive JPEG is in memory too.
inline constexpr long max_jpeg_memory = 256L << 20;
/// Bounds the time that a small file can take.
inline constexpr int max_jpeg_scans = 100;

using Bytes = std::span<const std::uint8_t>;

inline std::string_view text_of(Bytes bytes) {
    return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

/// Knows a format by its first bytes. Like each of the others, throws a Failure with the cause.
void decode_any(Bytes bytes, Reel& reel);
void decode_png(Bytes bytes, Reel& reel);
void decode_jpeg(Bytes bytes, Reel& reel);
void decode_gif(Bytes bytes, Reel& reel);
void decode_webp(Bytes bytes, Reel& reel);
void decode_bmp(Bytes bytes, Reel& reel);
void decode_ico(Bytes bytes, Reel& reel);
void decode_pnm(Bytes bytes, Reel& reel);

/// 1 to 8, from EXIF data with or without JPEG's prefix; 1 if it does not say.
unsigned exif_orientation(Bytes exif);

/// Runs a call into a library that reports errors by a longjmp to `jump`; false if it did. An
/// exception could not cross C code on 32-bit ARM. `call` may own nothing that has a destructor.
template <typename Call>
bool completes(std::jmp_buf& jump, const Call& call) {
    if (setjmp(jump) != 0) {
        return false;
    }
    call();
    return true;
}

}  // namespace aipled::client
