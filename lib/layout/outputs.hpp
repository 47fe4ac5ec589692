#pragma once

#include "chips/catalog.hpp"

namespace aipled {

/// In the mode that the options choose.
Outputs outputs_of(Chip chip, const ChipOptions& options);

/// `led` must be within the chip's outputs.
RamBits ram_bits_of(Chip chip, const ChipOptions& options, Led led);

/// Lights one LED, which must be within the chip's outputs, at full level.
void light(Image& image, Chip chip, const ChipOptions& options, Led led);

}  // namespace aipled
