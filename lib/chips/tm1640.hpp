#pragma once

#include <memory>
#include <optional>

#include "chips/driver.hpp"
#include "wire/gpio_shift_wire.hpp"

namespace aipled {

/// 16 digits of 8 segments, or a matrix of that size, on CLK and DIN. It never answers.
class Tm1640 final : public Driver {
public:
    static constexpr ShiftTiming timing{
        .clock_low = Nanos(400), .clock_high = Nanos(400), .starts_and_stops = true};

    explicit Tm1640(std::unique_ptr<ShiftWire> wire) : wire_(std::move(wire)) {}

    Trouble show(const Image& image, unsigned brightness) override;
    void distrust() override { held_.reset(); }
    double khz() const override { return wire_->khz(); }

private:
    std::unique_ptr<ShiftWire> wire_;
    std::optional<Image> held_;
    unsigned brightness_ = 0;
};

}  // namespace aipled
