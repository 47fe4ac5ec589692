#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "client/image/size.hpp"
#include "content/request.hpp"

namespace aipled::client {

/// What a picture is to become.
struct Target {
    Size size;
    /// 2 or 256.
    unsigned levels = 2;
    bool invert = false;
    /// For on/off chips. With none, all but pixel art is dithered.
    std::optional<bool> dither;
    /// In pixels a second, for a picture that is to fit the height alone and scroll.
    std::optional<double> speed;
    /// In all frames together, where that is to be less than the formats' own limits.
    std::optional<std::uint64_t> max_pixels;
};

using Steps = std::vector<AnimationRequest::Step>;

struct Picture {
    /// At least one.
    Steps steps;
    std::vector<std::string> warnings;
};

}  // namespace aipled::client
