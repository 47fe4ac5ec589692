#pragma once

#include <optional>

#include "chips/driver.hpp"
#include "wire/ack_wire.hpp"

namespace aipled {

/// 4 digits of 7 segments and 7 keys on CLK and DIO.
class Aip1651 final : public Driver {
public:
    explicit Aip1651(const AckWire& wire) : wire_(wire) {}

    Trouble show(const Image& image, unsigned brightness) override;
    void distrust() override;
    KeyScan scan_keys() override;
    double khz() const override { return wire_.khz(); }

private:
    void write_ram(const Image& image);
    /// Sends nothing once a transfer of this attempt has failed.
    void send(std::uint8_t command, std::span<const std::uint8_t> data = {});

    AckWire wire_;
    AckWire::Result attempt_ = AckWire::Result::done;
    std::optional<Image> held_;
    unsigned brightness_ = 0;
};

}  // namespace aipled
