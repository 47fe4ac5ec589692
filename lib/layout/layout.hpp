#pragma once

#include <span>
#include <vector>

#include "layout/surface.hpp"

namespace aipled {

/// An LED by the chip's outputs that it hangs on, both counted from 1. COM0 is grid 1.
struct Led {
    unsigned grid = 0;
    unsigned seg = 0;

    bool operator==(const Led&) const = default;
};

/// How many GRID (or COM) and SEG outputs a chip has in its mode.
struct Outputs {
    unsigned grids = 0;
    unsigned segs = 0;
};
Outputs outputs_of(Chip chip, const ChipOptions& options);

/// Lights one LED, which must be within the chip's outputs, at full level.
void light(Image& image, Chip chip, const ChipOptions& options, Led led);

/// Where each LED of a display sits in its chips' RAM.
class Layout {
public:
    const Surface& surface() const { return surface_; }

    /// Fills `images`, one a tile.
    void write(const Picture& picture, std::span<Image> images) const;
    /// The picture that `images` show.
    Picture read(std::span<const Image> images) const;

private:
    Surface surface_;
};

}  // namespace aipled
