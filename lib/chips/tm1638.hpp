#pragma once

#include <memory>
#include <optional>

#include "chips/driver.hpp"
#include "wire/gpio_shift_wire.hpp"

namespace aipled {

/// 8 digits of 10 segments and 24 keys on CLK, DIO and STB.
class Tm1638 final : public Driver {
public:
    // In a read DIO rises only through a pull-up, against the usual 100 pF.
    static constexpr ShiftTiming timing{.clock_low = Nanos(400),
                                        .clock_high = Nanos(400),
                                        .select_setup = Nanos(100),
                                        .select_hold = Nanos(1000),
                                        .select_high = Nanos(1000),
                                        .read_pulse = Nanos(1000),
                                        .read_wait = Nanos(2000)};

    explicit Tm1638(std::unique_ptr<ShiftWire> wire) : wire_(std::move(wire)) {}

    Trouble show(const Image& image, unsigned brightness) override;
    void distrust() override;
    KeyScan scan_keys() override;
    double khz() const override { return wire_->khz(); }

private:
    std::unique_ptr<ShiftWire> wire_;
    /// Whether the last data command was the one to write.
    bool writing_ = false;
    std::optional<Image> held_;
    unsigned brightness_ = 0;
};

}  // namespace aipled
