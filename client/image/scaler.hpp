#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "client/image/light.hpp"
#include "client/image/size.hpp"
#include "layout/surface.hpp"

namespace aipled::client {

enum class Dither {
    /// For a chip that has levels.
    needless,
    /// Lights from a little under half, so that a line half a pixel wide is not lost.
    threshold,
    /// The better picture.
    diffused,
    /// A fixed pattern, so that the still parts of an animation do not shimmer.
    ordered,
};

/// The size of a picture once it is turned as EXIF's `orientation` says.
Size turned(Size size, unsigned orientation);

/// Fits a picture into the middle of a frame by averaging areas. It takes the picture a row at a
/// time, so a photo is never in memory. A small one grows only by a whole factor, and stays sharp.
class Scaler {
public:
    /// `orientation` is EXIF's, 1 to 8.
    Scaler(Size source, Size room, unsigned orientation = 1);

    /// Rows come in any order, and light that is given for a row twice adds up.
    void add_row(unsigned y, std::span<const Light> row);
    Frame frame(Dither dither, double gain = 1) const;

private:
    /// The light of the scaled picture from 0 to 1, the right way up.
    std::vector<double> upright() const;

    Size source_;
    Size room_;
    unsigned orientation_;
    /// Before turning.
    Size scaled_;
    std::vector<std::uint64_t> sums_;
};

}  // namespace aipled::client
