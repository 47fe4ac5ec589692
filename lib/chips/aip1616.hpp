#pragma once

#include <memory>
#include <optional>

#include "chips/driver.hpp"
#include "wire/gpio_shift_wire.hpp"

namespace aipled {

/// 4 digits of 7 segments on CLK, DIN and STB.
class Aip1616 final : public Driver {
public:
    static constexpr ShiftTiming timing{.clock_low = Nanos(400),
                                        .clock_high = Nanos(400),
                                        .select_setup = Nanos(100),
                                        .select_hold = Nanos(1000),
                                        .select_high = Nanos(1000)};

    enum class AddressMode : std::uint8_t { auto_increment = 0x40, fixed = 0x44 };

    explicit Aip1616(std::unique_ptr<ShiftWire> wire) : wire_(std::move(wire)) {}

    Trouble show(const Image& image, unsigned brightness) override;
    void distrust() override;
    double khz() const override { return wire_->khz(); }

    /// Also switches the display off.
    void set_display_mode();
    /// Holds until it is set again.
    void set_address_mode(AddressMode mode);
    void write(unsigned address, std::span<const std::uint8_t> ram);
    void control_display(unsigned brightness);

private:
    std::unique_ptr<ShiftWire> wire_;
    double fastest_khz_ = 0;
    bool mode_sent_ = false;
    std::optional<Image> held_;
    unsigned brightness_ = 0;
};

}  // namespace aipled
