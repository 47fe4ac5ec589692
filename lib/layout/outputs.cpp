#include "layout/outputs.hpp"

namespace aipled {
namespace {

RamBits ram_bits(unsigned byte, unsigned mask) {
    return {static_cast<std::uint8_t>(byte), static_cast<std::uint8_t>(mask)};
}

}  // namespace

Outputs outputs_of(Chip chip, const ChipOptions& options) {
    switch (chip) {
        case Chip::aip1652:
            // One pin is either SEG8 or GRID6.
            return {options.grids, options.grids == 6 ? 7U : 8U};
        case Chip::aip1632c:
            // Eight pins are either the last SEG outputs or COM8 to COM15.
            return {options.grids, options.grids == 16 ? 24U : 32U};
        case Chip::aip33092:
            return {options.grids, 16};
        case Chip::aip1616:
        case Chip::aip1651:
            break;
    }
    return {4, 7};
}

RamBits ram_bits_of(Chip chip, const ChipOptions& options, Led led) {
    const unsigned grid = led.grid - 1;
    const unsigned seg = led.seg - 1;
    switch (chip) {
        case Chip::aip1632c:
            return ram_bits(options.grids / 4 * seg + grid / 4, 1U << (grid % 4));
        case Chip::aip33092:
            return ram_bits(16 * grid + seg, 0xff);
        case Chip::aip1616:
        case Chip::aip1651:
        case Chip::aip1652:
            break;
    }
    return ram_bits(grid, 1U << seg);
}

void light(Image& image, Chip chip, const ChipOptions& options, Led led) {
    const RamBits bits = ram_bits_of(chip, options, led);
    image.at(bits.byte) |= bits.mask;
}

}  // namespace aipled
