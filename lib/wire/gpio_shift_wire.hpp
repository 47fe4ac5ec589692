#pragma once

#include <optional>

#include "ports/port.hpp"
#include "wire/shift_wire.hpp"

namespace aipled {

/// A chip's least times at a 1 MHz clock. A slower clock stretches them all in proportion.
struct ShiftTiming {
    Nanos clock_low;
    Nanos clock_high;
    /// From the select's fall to the first clock edge.
    Nanos select_setup{};
    /// From the last rising clock to the select's rise.
    Nanos select_hold{};
    Nanos select_high{};
    /// Each half of a read clock.
    Nanos read_pulse{};
    /// From the last rising clock of a command to the first falling one of its answer.
    Nanos read_wait{};
    /// Whether both lines rest low, and data may then change only while the clock is low.
    bool rests_low = false;
    /// Whether, in place of a select, data falls to start a transfer and rises to stop it while the
    /// clock is high.
    bool starts_and_stops = false;
};

struct ShiftLines {
    Line clock;
    Line data;
    std::optional<Line> select;
    /// The clock for reads, which may be `clock` itself.
    std::optional<Line> read_clock;
};

/// Each wait counts from when the edge before it was really written, so being pre-empted can only
/// lengthen a pulse. The time that the writes themselves take counts too.
class GpioShiftWire final : public ShiftWire {
public:
    GpioShiftWire(Pins& pins, Clock& clock, const ShiftLines& lines, const ShiftTiming& timing,
                  unsigned khz);

    void begin() override;
    void put(std::uint32_t value, unsigned bits) override;
    std::uint32_t get(unsigned bits) override;
    void end() override;

    bool can_read() const override { return lines_.read_clock.has_value(); }
    unsigned word_bits() const override { return 1; }

private:
    void fit_pauses();
    void put_bit(bool bit);
    /// Takes the data line back from the chip, which let go of it at `released`.
    Nanos take_data(Nanos released, bool level);

    Pins& pins_;
    Clock& clock_;
    ShiftLines lines_;
    const ShiftTiming least_;
    const unsigned khz_;
    /// The pauses that give those times at the config's speed, where a write takes `call_`.
    ShiftTiming timing_;
    Nanos period_{};
    Nanos data_setup_{};
    Nanos call_ = Nanos::min();

    Nanos next_fall_{};
    Nanos last_rise_{};
    Nanos first_rise_{};
    std::uint64_t clocks_ = 0;
    bool data_ = false;
    bool listening_ = false;
    bool has_read_ = false;
};

}  // namespace aipled
