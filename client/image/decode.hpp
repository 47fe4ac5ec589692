#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "client/image/picture.hpp"

namespace aipled::client {

/// Reads a file, or standard input for "-", up to just past the limit. Throws a Failure with the
/// cause.
std::vector<std::uint8_t> read_image(const std::string& file);

/// Starts no program and prints nothing. Throws a Failure with the cause.
Picture decode_image(std::span<const std::uint8_t> bytes, const Target& target);

}  // namespace aipled::client
