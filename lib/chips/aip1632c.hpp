#pragma once

#include <initializer_list>
#include <memory>
#include <optional>

#include "chips/driver.hpp"
#include "wire/gpio_shift_wire.hpp"

namespace aipled {

/// A 32×8 or 24×16 matrix on CS, WR, DATA and perhaps RD.
class Aip1632c final : public Driver {
public:
    static constexpr ShiftTiming timing{.clock_low = Nanos(500),
                                        .clock_high = Nanos(500),
                                        .select_setup = Nanos(200),
                                        .select_hold = Nanos(100),
                                        .select_high = Nanos(250),
                                        .read_pulse = Nanos(1000)};

    enum Command : std::uint8_t {
        system_off = 0x00,
        system_on = 0x01,
        leds_off = 0x02,
        leds_on = 0x03,
        blink_off = 0x08,
        blink_on = 0x09,
        slave = 0x10,
        rc_master = 0x18,
        external_clock_master = 0x1C,
        com_option = 0x20,
        duty = 0xA0,
    };

    Aip1632c(std::unique_ptr<ShiftWire> wire, const ChipOptions& options);

    Trouble show(const Image& image, unsigned brightness) override;
    void latch() override;
    void distrust() override { trusted_ = false; }
    double khz() const override { return wire_->khz(); }

    void send(std::initializer_list<unsigned> commands);
    /// Writes `count` addresses of `image` from `first` on.
    void write(const Image& image, std::size_t first, std::size_t count);
    /// These two need RD.
    Image read();
    /// Read-modify-write: inverts the given bits of one address, and returns what it held.
    std::uint8_t toggle(std::size_t address, std::uint8_t bits);

private:
    unsigned com_command() const;
    unsigned role_command() const;
    Trouble restore(const Image& image);
    void write_changes(const Image& image);
    std::size_t clocks_to_write(std::size_t count) const;
    void begin(unsigned id, std::size_t address);
    std::uint8_t get_nibble();

    std::unique_ptr<ShiftWire> wire_;
    ChipOptions options_;
    std::size_t addresses_;
    bool trusted_ = false;
    bool standby_ = false;
    bool switch_due_ = false;
    Trouble found_ = Trouble::none;
    std::optional<Image> held_;
    unsigned brightness_ = 0;
};

}  // namespace aipled
