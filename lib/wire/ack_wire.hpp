#pragma once

#include <optional>
#include <span>

#include "ports/port.hpp"
#include "wire/speedometer.hpp"

namespace aipled {

/// Two wires with a start, a stop and an ACK: like I²C with no address.
///
/// DIO rises only through a pull-up, and modules with capacitors make that slow. The wire times
/// the rise at every stop, where it costs no clock, and fits its speed to it.
class AckWire {
public:
    enum class Result {
        done,
        no_ack,
        /// DIO rose too slowly, or the chip was out of step. Another try should do better.
        garbled,
        /// DIO does not rise at all, so an ACK means nothing.
        stuck,
    };

    enum class Dialect {
        /// LSB first, and DIO is low in the ninth clock of an answer too.
        lsb_first,
        /// MSB first, and nobody acknowledges an answer.
        i2c,
    };

    AckWire(Pins& pins, Clock& clock, Line clk, Line dio, unsigned khz, Dialect dialect);

    Result write(std::span<const std::uint8_t> bytes);
    /// Sends `command` and reads one byte.
    Result read(std::uint8_t command, std::uint8_t& answer);
    /// Clocks on a chip that was left holding DIO low, until it lets go. Returns whether DIO is
    /// high.
    bool free_line();

    double khz() const { return speedometer_.khz(); }

private:
    /// `least_pulse` is what the chip needs, whatever the step.
    void start(Nanos step, Nanos least_pulse);
    Result stop(bool acked);
    /// Which bit of a byte goes with its clock number `clock`, from 0.
    unsigned place_of(unsigned clock) const { return dialect_ == Dialect::i2c ? 7 - clock : clock; }
    bool put_byte(std::uint8_t byte);
    bool acknowledge();
    /// Ends the clock's high half, sets DIO and waits until the clock may rise.
    void fall(bool dio);
    void rise();
    /// The last time after `released` at which DIO was seen low; nothing if it stays low.
    std::optional<Nanos> time_rise(Nanos released);
    /// Returns whether the transfer that has just ended was slow enough.
    bool fit_speed(Nanos rise_time);

    Pins& pins_;
    Clock& clock_;
    Line clk_;
    Line dio_;
    Dialect dialect_;
    /// Half a clock period: at the config's speed, at the speed that the line allows, and now.
    Nanos shortest_step_;
    Nanos line_step_;
    Nanos step_;
    /// The pauses that make a pulse and a clock period of this transfer.
    Nanos pulse_pause_;
    Nanos period_pause_;
    unsigned quick_rises_ = 0;

    Nanos next_fall_{};
    Nanos last_rise_{};
    Nanos first_rise_{};
    std::uint64_t clocks_ = 0;
    bool dio_released_ = true;
    Speedometer speedometer_;
};

}  // namespace aipled
