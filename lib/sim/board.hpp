#pragma once

#include <memory>
#include <optional>
#include <string_view>

#include "chips/catalog.hpp"
#include "ports/port.hpp"

namespace aipled::sim {

/// What a simulated chip holds and has seen.
struct View {
    /// The RAM that drives the LEDs, without the outputs that the chip's mode does not scan.
    Image image{};
    /// Whether the LEDs show `image` at all.
    bool lit = false;
    /// Sixteenths of duty; on the AiP33092, the current in microamps; on the AiP650, its level.
    unsigned intensity = 0;
    bool blinking = false;
    /// Rising edges of the write clock; on the AiP1652, bit times of whole bytes.
    std::uint64_t clocks = 0;
    /// Broken timing or protocol rules, and moments when host and chip drove against each other.
    std::uint64_t breaches = 0;
    std::string_view last_breach;
    /// The longest time between a command that put the LEDs out and one that lit them again.
    Nanos longest_dark{};
    /// AiP1632C: settings that show only on a board that is wired for them.
    Role role = Role::master;
    bool pmos = false;
    /// Whether an AiP33092 sleeps or an AiP1632C's oscillator stands, and how often that has ended.
    bool standby = false;
    std::uint64_t wakes = 0;
};

/// Ways in which a real part may differ from the plain reading of its datasheet.
struct Quirks {
    /// AiP33092: the update command acts only after eight more clocks, as is said of the PLS916H.
    bool late_update = false;
    /// AiP1651: after a read that gave a key, reads give none until another command comes, as is
    /// said of the TM1637.
    bool key_reads_once = false;
    /// AiP1652: duty code E is 7/16, as on the TM1652.
    bool tm1652_duty = false;
    /// AiP33092 and AiP1632C: RAM takes nothing in standby. AiP650: nor while the display is off.
    bool deaf_in_standby = false;
    /// AiP650: the ACK ends as the ninth clock rises, as on the TM1650.
    bool short_ack = false;
};

enum class Fault {
    power_cycle,  ///< The chip is as after power-up, with junk in RAM.
    flip_bit,     ///< The chip misreads one bit, `amount` clocks from now.
    extra_clock,  ///< It sees one clock too many (a glitch, on a UART), `amount` clocks from now.
    lost_clock,   ///< It misses one clock (an edge, on a UART), `amount` clocks from now.
    unplug,       ///< It loses its lines and its supply.
    plug,         ///< It has them again, and `stuck_low` ends.
    stuck_low,    ///< Its data line is shorted to ground.
    slow_line,    ///< Its open-drain line takes `amount` microseconds to rise; 0 ends that.
    heat,         ///< It is at `amount` degrees Celsius.
    /// The host dies `amount` clocks from now: the open port fails with EPIPE and its lines stay
    /// as they are until it is opened again. The chip keeps its state.
    crash,
};

/// The lines of one port, with simulated chips on them. One thread may use a port while another
/// looks at the chips and injects faults. It outlives its ports; one is open at a time.
class Board {
public:
    /// `trace`, if given, hears the levels on the lines, whoever drives them.
    Board(Clock& clock, std::span<const LineSetup> lines, EdgeSink* trace = nullptr);
    ~Board();

    /// Solders a chip to the lines and returns its number. `address` is the AiP33092's CS1:CS0.
    std::size_t fit(Chip chip, const std::array<std::optional<Line>, pin_count>& lines,
                    unsigned address = 0);

    std::unique_ptr<Pins> open_pins();
    std::unique_ptr<Serial> open_serial();
    std::unique_ptr<Spi> open_spi(const SpiSetup& setup);

    void set_quirks(std::size_t chip, const Quirks& quirks);
    View view(std::size_t chip);
    void inject(std::size_t chip, Fault fault, unsigned amount = 0);

    /// Holds a key, counted from 1, down for `hold`, with the contact chattering for `bounce` as it
    /// closes and as it opens. A press waits for those before it, and for 50 ms of rest after each;
    /// on a chip that can tell several keys, only for those of its own key. Returns the end of this
    /// one's rest, or nothing if 64 are waiting already. A key that the chip lacks throws
    /// std::out_of_range, as the number of a chip that is not fitted does in every call.
    std::optional<Nanos> press(std::size_t chip, unsigned key, Nanos hold, Nanos bounce = {});

private:
    struct Circuit;
    std::unique_ptr<Circuit> circuit_;
};

}  // namespace aipled::sim
