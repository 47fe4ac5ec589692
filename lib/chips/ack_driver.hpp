#pragma once

#include <optional>

#include "chips/driver.hpp"
#include "wire/ack_wire.hpp"

namespace aipled {

/// A chip that acknowledges each byte. When an ACK is missing, it gets its whole state again.
class AckDriver : public Driver {
public:
    explicit AckDriver(const AckWire& wire) : wire_(wire) {}

    Trouble show(const Image& image, unsigned brightness) final;
    void distrust() final { held_.reset(); }
    double khz() const final { return wire_.khz(); }

protected:
    /// One attempt to bring the chip from `held_` and `brightness_` to these.
    virtual void update(const Image& image, unsigned brightness) = 0;
    /// Sends nothing once a transfer of this attempt has failed.
    void send(std::uint8_t command, std::span<const std::uint8_t> data = {});
    /// For a read of the keys that failed, or gave no key's code.
    KeyScan bad_scan(AckWire::Result result);

    AckWire wire_;
    std::optional<Image> held_;
    unsigned brightness_ = 0;

private:
    AckWire::Result attempt_ = AckWire::Result::done;
};

}  // namespace aipled
