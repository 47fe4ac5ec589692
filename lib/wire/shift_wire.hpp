#pragma once

#include <cstdint>
#include <span>

#include "wire/speedometer.hpp"

namespace aipled {

/// A clock, a data line and perhaps a select, with bits latched on the rising edge and no ACK.
/// A transfer is `begin`, any `put`s and `get`s, and `end`.
class ShiftWire {
public:
    virtual ~ShiftWire() = default;

    virtual void begin() = 0;
    /// Sends the low `bits` of `value`, highest first.
    virtual void put(std::uint32_t value, unsigned bits) = 0;
    /// Reads `bits` from the chip, highest first. Only where `can_read`.
    virtual std::uint32_t get(unsigned bits) = 0;
    virtual void end() = 0;

    virtual bool can_read() const = 0;
    /// `end` pads a transfer with zeros to a multiple of this many bits.
    virtual unsigned word_bits() const = 0;

    /// Sends the low `bits` of `value`, lowest first.
    void put_reversed(std::uint32_t value, unsigned bits) {
        for (unsigned bit = 0; bit < bits; ++bit) {
            put(value >> bit & 1, 1);
        }
    }

    /// One transfer of a command and its data, each byte lowest bit first.
    void send_lsb_first(std::uint8_t command, std::span<const std::uint8_t> data = {}) {
        begin();
        put_reversed(command, 8);
        for (const std::uint8_t byte : data) {
            put_reversed(byte, 8);
        }
        end();
    }

    double khz() const { return speedometer_.khz(); }

protected:
    Speedometer speedometer_;
};

}  // namespace aipled
