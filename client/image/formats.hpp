#pragma once

#include <csetjmp>

#include "client/image/decode.hpp"

namespace aipled::client {

inline constexpr std::size_t max_image_bytes = std::size_t{64} << 20;
inline constexpr unsigned max_image_side = 65535;
inline constexpr std::uint64_t max_image_pixels = 128'000'000;
/// A GIF is in memory twice, and a progressive JPEG once.
inline constexpr std::uint64_t max_gif_pixels = 16'000'000;
inline constexpr long max_jpeg_memory = 256L << 20;
/// These bound the time that a small file can take.
inline constexpr std::uint64_t max_gif_pixels_in_all = 1'000'000'000;
inline constexpr int max_jpeg_scans = 100;

// Each throws a Failure with the cause.
Frame decode_png(std::span<const std::uint8_t> bytes, const Target& target);
Frame decode_jpeg(std::span<const std::uint8_t> bytes, const Target& target);
Steps decode_gif(std::span<const std::uint8_t> bytes, const Target& target);
void check_size(Size size, std::uint64_t max_pixels);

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
