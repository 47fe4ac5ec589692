#include "wire/spi_shift_wire.hpp"

namespace aipled {

void SpiShiftWire::begin() {
    bytes_.fill(0);
    bits_ = 0;
}

void SpiShiftWire::put(std::uint32_t value, unsigned bits) {
    for (; bits > 0; --bits, ++bits_) {
        bytes_.at(bits_ / 8) |= (value >> (bits - 1) & 1) << (7 - bits_ % 8);
    }
}

void SpiShiftWire::end() {
    const std::size_t size = (bits_ + 7) / 8;
    const Nanos start = clock_.now();
    spi_.transfer(std::span(bytes_).first(size));
    const Nanos finish = clock_.now();
    speedometer_.record(size * 8, finish - start);
    // The AiP1616's strobe stays high for 1 µs, and a controller promises no such pause.
    clock_.wait_until(finish + std::chrono::microseconds(1));
}

}  // namespace aipled
