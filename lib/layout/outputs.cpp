#include "layout/outputs.hpp"

namespace aipled {

Outputs outputs_of(Chip chip, const ChipOptions& options) {
    const std::span<const Mode> modes = spec_of(chip).modes;
    for (const Mode& mode : modes) {
        if (mode.outputs.grids >= options.grids) {
            return {options.grids, mode.outputs.segs};
        }
    }
    return modes.back().outputs;
}

RamBits ram_bits_of(Chip chip, const ChipOptions& options, Led led) {
    return spec_of(chip).ram_bits(led, options.grids);
}

void light(Image& image, Chip chip, const ChipOptions& options, Led led) {
    const RamBits bits = ram_bits_of(chip, options, led);
    image.at(bits.byte) |= bits.mask;
}

}  // namespace aipled
