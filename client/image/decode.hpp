#pragma once

#include <span>
#include <string>
#include <vector>

#include "client/image/scaler.hpp"
#include "content/request.hpp"

namespace aipled::client {

/// At least one.
using Steps = std::vector<AnimationRequest::Step>;

/// Reads a PNG, JPEG or GIF file, or standard input for "-". Throws a Failure that names the file.
Steps load_image(const std::string& file, const Target& target);

/// The same for a file's bytes; its Failure has only the cause.
Steps decode_image(std::span<const std::uint8_t> bytes, const Target& target);

}  // namespace aipled::client
