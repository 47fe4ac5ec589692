#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "client/image/light.hpp"
#include "client/image/size.hpp"
#include "layout/surface.hpp"

namespace aipled::client {

/// What a picture is to become.
struct Target {
    Size size;
    /// 2 or 256.
    unsigned levels = 2;
    bool invert = false;
};

enum class Dither {
    /// The better picture.
    diffused,
    /// A fixed pattern, so that the still parts of an animation do not shimmer.
    ordered,
};

/// Fits a picture into the middle of a frame by averaging areas. It takes the picture a row at a
/// time, so a photo is never in memory. A small one grows only by a whole factor, and stays sharp.
class Scaler {
public:
    /// `orientation` is EXIF's, 1 to 8.
    Scaler(Size source, const Target& target, unsigned orientation = 1);

    /// Rows come in any order, and light that is given for a row twice adds up.
    void add_row(unsigned y, std::span<const Light> row);
    /// The dither and the gain are for on/off chips.
    Frame frame(Dither dither, double gain = 1) const;

private:
    /// The light of the scaled picture from 0 to 1, the right way up.
    std::vector<double> upright() const;

    Size source_;
    Target target_;
    unsigned orientation_;
    /// Before turning.
    Size scaled_;
    std::vector<std::uint64_t> sums_;
};

}  // namespace aipled::client
