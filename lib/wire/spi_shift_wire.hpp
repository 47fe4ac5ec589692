#pragma once

#include <array>

#include "ports/port.hpp"
#include "wire/shift_wire.hpp"

namespace aipled {

/// Gathers a transfer's bits and hands them to an SPI controller in one piece.
class SpiShiftWire final : public ShiftWire {
public:
    SpiShiftWire(Spi& spi, Clock& clock) : spi_(spi), clock_(clock) {}

    void begin() override;
    void put(std::uint32_t value, unsigned bits) override;
    std::uint32_t get(unsigned /*bits*/) override { return 0; }
    void end() override;

    bool can_read() const override { return false; }
    unsigned word_bits() const override { return 8; }

private:
    Spi& spi_;
    Clock& clock_;
    // The longest transfer is the AiP33092's data: 149 bytes.
    std::array<std::uint8_t, 160> bytes_{};
    std::size_t bits_ = 0;
};

}  // namespace aipled
