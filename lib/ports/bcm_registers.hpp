#pragma once

#include <cstdint>

namespace aipled {

/// The GPIO block of the BCM2835 to the BCM2711. Its set and clear registers touch only the lines
/// that they name, so they need no lock. Function select would, against the kernel too, and is
/// therefore only read.
class BcmRegisters {
public:
    /// Maps /dev/gpiomem, or /dev/mem where there is none. Throws PortError.
    BcmRegisters();
    BcmRegisters(const BcmRegisters&) = delete;
    BcmRegisters& operator=(const BcmRegisters&) = delete;
    ~BcmRegisters();

    /// One bit a GPIO number. Returns when the stores have reached the block.
    void move(std::uint64_t raise, std::uint64_t lower);
    bool level(unsigned gpio) const;
    bool is_output(unsigned gpio) const;

private:
    std::uint32_t load(unsigned index) const;

    volatile std::uint32_t* words_;
};

}  // namespace aipled
