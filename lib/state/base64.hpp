#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace aipled {

/// RFC 4648, with padding.
std::string to_base64(std::span<const std::uint8_t> bytes);
/// Takes only what `to_base64` writes. Throws std::runtime_error.
std::vector<std::uint8_t> from_base64(std::string_view text);

}  // namespace aipled
