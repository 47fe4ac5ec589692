#pragma once

#include <cstdint>

#include "chips/catalog.hpp"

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

/// The bits of an `Image` that one LED owns.
struct RamBits {
    std::uint8_t byte = 0;
    std::uint8_t mask = 0;

    bool operator==(const RamBits&) const = default;
};
/// `led` must be within the chip's outputs.
RamBits ram_bits_of(Chip chip, const ChipOptions& options, Led led);

/// Lights one LED, which must be within the chip's outputs, at full level.
void light(Image& image, Chip chip, const ChipOptions& options, Led led);

}  // namespace aipled
