#pragma once

#include "chips/ack_driver.hpp"

namespace aipled {

/// 4 digits of 7 segments and 7 keys on CLK and DIO.
class Aip1651 : public AckDriver {
public:
    explicit Aip1651(const AckWire& wire) : Aip1651(wire, 4, 7) {}

    KeyScan scan_keys() override;

protected:
    /// For a larger chip with the same commands.
    Aip1651(const AckWire& wire, std::size_t grids, unsigned keys)
        : AckDriver(wire), grids_(grids), keys_(keys) {}

private:
    void update(const Image& image, unsigned brightness) override;
    void write_ram(const Image& image);

    std::size_t grids_;
    unsigned keys_;
};

}  // namespace aipled
