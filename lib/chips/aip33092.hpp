#pragma once

#include <memory>
#include <optional>

#include "chips/driver.hpp"
#include "wire/gpio_shift_wire.hpp"

namespace aipled {

/// A 16×9 matrix of 256 levels on SCL and SDA, which four chips can share.
class Aip33092 final : public Driver {
public:
    // SCL needs only 260 ns high, but its edge may take 300.
    static constexpr ShiftTiming timing{.clock_low = Nanos(500),
                                        .clock_high = Nanos(400),
                                        .read_pulse = Nanos(1000),
                                        .rests_low = true};

    /// The commands that have no payload.
    enum class Command : std::uint8_t {
        update = 0x4,
        scan_reset = 0x8,
        reset = 0xB,
        wake = 0xD,
        sleep = 0xE,
    };

    /// The four registers. The test modes, the clock from SCL and the bits that turn the thermal
    /// protections off have no field, and stay 0.
    struct Registers {
        unsigned current = 0;
        unsigned rows = 1;
        bool auto_update = false;
        bool external_resistor = false;
        /// 400 Hz, doubled 0 to 3 times.
        unsigned frame_rate = 0;
        bool display_on = false;
        bool blank_ghosts = false;
        /// 4, 8, 16 or 24 system clocks.
        unsigned dead_time = 0;
        bool allow_read = false;
        bool allow_sleep = false;
        bool allow_reset = false;
        bool allow_scan_reset = false;

        bool operator==(const Registers&) const = default;
    };

    /// `lit` says that the chip shows our picture already, and must not be blanked to start.
    Aip33092(std::unique_ptr<ShiftWire> wire, const ChipOptions& options, bool lit);

    Trouble show(const Image& image, unsigned brightness) override;
    void latch() override;
    void distrust() override { held_.reset(); }
    double khz() const override { return wire_->khz(); }

    void send(Command command);
    void write_registers(const Registers& registers);
    /// 16 bytes a scanned row. May move a few LEDs by one level, so that no header hides in them.
    void write_data(std::span<const std::uint8_t> levels);
    std::uint16_t read_flags();

private:
    void send_picture(const Image& levels, bool restoring);
    void get_in_step();
    Trouble check_flags();
    void begin(unsigned code);
    void send_packet(unsigned code, std::span<const std::uint8_t> payload);

    std::unique_ptr<ShiftWire> wire_;
    ChipOptions options_;
    bool lit_;
    bool in_step_ = false;
    bool has_answered_ = false;
    bool update_due_ = false;
    Trouble found_ = Trouble::none;
    Registers wanted_;
    Registers written_;
    std::optional<Image> held_;
};

}  // namespace aipled
