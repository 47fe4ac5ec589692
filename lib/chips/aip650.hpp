#pragma once

#include "chips/ack_driver.hpp"

namespace aipled {

/// 4 digits of 8 segments and 28 keys on CLK and DAT. Every transfer is two bytes.
class Aip650 final : public AckDriver {
public:
    Aip650(const AckWire& wire, bool scans_keys) : AckDriver(wire), scans_keys_(scans_keys) {}

    KeyScan scan_keys() override;

private:
    void update(const Image& image, unsigned brightness) override;
    void write_digits(const Image& digits, const std::optional<Image>& held);

    bool scans_keys_;
};

}  // namespace aipled
