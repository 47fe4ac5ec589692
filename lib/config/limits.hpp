#pragma once

#include <cstddef>

/// What a config may hold. docs/config.md lists these.
namespace aipled::config {

/// A parsed file takes up to some 150 times its size, and the daemon's memory is locked.
inline constexpr std::size_t max_file_bytes = 256 * 1024;
/// Of brackets, and of the parts of a dotted key. toml++ recurses on both.
inline constexpr unsigned max_depth = 8;

inline constexpr std::size_t max_displays = 256;
inline constexpr std::size_t max_tiles = 64;
inline constexpr std::size_t max_chips = 1024;
/// The kernel's limit for one request.
inline constexpr std::size_t max_joined_lines = 64;

inline constexpr unsigned max_digits_across = 512;
inline constexpr unsigned max_pixels_across = 2048;
inline constexpr unsigned max_pixels = 65536;
inline constexpr unsigned max_led_table_side = 64;

inline constexpr std::size_t max_fonts = 32;
inline constexpr unsigned max_font_size = 256;
inline constexpr std::size_t max_name_bytes = 32;

}  // namespace aipled::config
