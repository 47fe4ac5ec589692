#include <algorithm>
#include <bit>
#include <bitset>

#include "sim/model.hpp"

namespace aipled::sim {
namespace {

using namespace std::chrono_literals;

constexpr Nanos shortest_bit = 47us;
constexpr Nanos typical_bit = 52us;
constexpr Nanos longest_bit = 57us;
constexpr Nanos longest_byte_gap = 500us;
constexpr Nanos idle_that_ends_a_command = 3ms;
constexpr int bits_a_byte = 11;
// Every command begins with the start bit and three zeros. That the chip takes its rate from this
// pulse is a guess, and so is the drift that it bears: a twentieth is half a bit by the stop bit.
constexpr int bits_of_first_pulse = 4;
constexpr int drift_divisor = 20;

// By P3 to P0.
constexpr std::array<unsigned, 16> sixteenths{0, 10, 4, 12, 2, 10, 4,  14,
                                              1, 10, 4, 13, 2, 11, 10, 14};

/// The datasheet does not say what a faulty command does. Here it is dropped whole.
class Aip1652Model final : public Model {
public:
    explicit Aip1652Model(Socket& socket) : Model(socket), level_(socket.levels[data_pin]) {
        socket.fill_with_junk(ram_);
    }

    void edge(Pin pin, bool level, Nanos time) override {
        advance(time);
        if (pin != data_pin || level == level_) {
            return;
        }
        if (socket_.lost_clock.strikes()) {
            if (!level) {
                return;
            }
            // The chip samples levels, so it finds a line that has risen one bit later.
            time += bit_;
            advance(time);
        }
        if (socket_.extra_clock.strikes()) {
            see(level, time);
            see(!level, time);
        }
        see(level, time);
    }

    void advance(Nanos time) override {
        while (phase_ == Phase::in_byte && byte_start_ + bit_ * sampled_ + bit_ / 2 <= time) {
            sample();
        }
        const Nanos end = std::max(byte_end(), changed_at_) + idle_that_ends_a_command;
        if (phase_ == Phase::between_bytes && level_ && time >= end) {
            end_command(end);
        }
    }

    void describe(View& view) const override {
        for (unsigned grid = 0; grid < grids(); ++grid) {
            view.image[grid] = ram_[grid] & (six_grids_ ? 0x7F : 0xFF);
        }
        view.lit = lit();
        view.intensity = duty_;
    }

private:
    enum class Phase { idle, first_pulse, in_byte, between_bytes };

    unsigned grids() const { return six_grids_ ? 6 : 5; }
    Nanos byte_end() const { return byte_start_ + bit_ * bits_a_byte; }

    bool demand(bool kept, std::string_view breach) {
        sound_ = socket_.require(kept, breach) && sound_;
        return kept;
    }

    void see(bool level, Nanos time) {
        if (phase_ == Phase::first_pulse) {
            find_rate(time);
        } else if (phase_ == Phase::in_byte) {
            const Nanos run = time - changed_at_;
            demand(
                run_bits_ > 0 && run >= shortest_bit * run_bits_ && run <= longest_bit * run_bits_,
                "bit time outside 47 to 57 us");
        } else if (!level) {
            begin_byte(time);
        }
        level_ = level;
        changed_at_ = time;
        run_bits_ = 0;
    }

    void begin_byte(Nanos time) {
        if (phase_ == Phase::idle) {
            phase_ = Phase::first_pulse;
            length_ = 0;
            sound_ = true;
        } else {
            phase_ = Phase::in_byte;
            demand(time - changed_at_ >= shortest_bit * run_bits_, "stop bit too short");
            demand(time - byte_end() <= longest_byte_gap, "gap between 0.5 and 3 ms");
        }
        byte_start_ = time;
        sampled_ = 0;
        frame_ = 0;
    }

    void find_rate(Nanos time) {
        const Nanos pulse = time - byte_start_;
        bit_ = pulse / bits_of_first_pulse;
        if (!demand(pulse >= shortest_bit * bits_of_first_pulse &&
                        pulse <= longest_bit * bits_of_first_pulse,
                    "first pulse is not four bits of 47 to 57 us")) {
            bit_ = typical_bit;
        } else if (locked_bit_ &&
                   !demand(std::chrono::abs(bit_ - *locked_bit_) <= *locked_bit_ / drift_divisor,
                           "baud rate changed")) {
            locked_bit_.reset();
        }
        phase_ = Phase::in_byte;
        advance(time);
    }

    void sample() {
        const bool bit = level_ != socket_.flip_bit.strikes();
        socket_.tick();
        frame_ |= (bit ? 1U : 0U) << sampled_;
        ++run_bits_;
        if (++sampled_ < bits_a_byte) {
            return;
        }
        phase_ = Phase::between_bytes;
        socket_.clocks += bits_a_byte;
        if (demand((frame_ & 0x401) == 0x400, "no start or stop bit")) {
            demand(std::popcount(frame_ & 0x3FE) % 2 == 1, "wrong parity");
        }
        if (length_ < command_.size()) {
            command_[length_++] = static_cast<std::uint8_t>(frame_ >> 1);
        }
    }

    void end_command(Nanos time) {
        phase_ = Phase::idle;
        if (!sound_) {
            return;
        }
        locked_bit_ = locked_bit_.value_or(bit_);
        if ((command_[0] & 0x1F) == 0x08) {
            write_ram();
        } else if (socket_.require(
                       command_[0] == 0x18 && length_ == 2 && (command_[1] & 0x0E) == 0x0E,
                       "undefined command")) {
            const unsigned code = command_[1] >> 4;
            duty_ = socket_.quirks.tm1652_duty && code == 0xE ? 7 : sixteenths[code];
            six_grids_ = (command_[1] & 0x01) != 0;
        }
        const bool junk = (~written_ << (ram_.size() - grids())).any();
        show(duty_ != 0, junk, time);
    }

    void write_ram() {
        // This datasheet has AD2 in D7, and the TM1652's has it in D5. Only 0 means the same in
        // both.
        unsigned grid = command_[0] >> 5;
        socket_.require(grid == 0, "start address that differs between parts");
        for (unsigned next = 1; next < length_; ++next, ++grid) {
            if (!socket_.require(grid < ram_.size(), "address past the end of RAM")) {
                return;
            }
            ram_[grid] = command_[next];
            written_[grid] = true;
        }
    }

    Phase phase_ = Phase::idle;
    bool level_;
    Nanos changed_at_ = long_ago;
    /// Bits sampled since the last edge.
    int run_bits_ = 0;
    Nanos bit_ = typical_bit;
    std::optional<Nanos> locked_bit_;
    Nanos byte_start_ = long_ago;
    int sampled_ = 0;
    /// Start bit, data, parity and stop bit, from bit 0.
    unsigned frame_ = 0;

    /// Room for one byte more than the longest command, to tell when one is too long.
    std::array<std::uint8_t, 8> command_{};
    unsigned length_ = 0;
    bool sound_ = true;

    std::array<std::uint8_t, 6> ram_{};
    std::bitset<6> written_;
    unsigned duty_ = 0;
    bool six_grids_ = false;
};

}  // namespace

std::unique_ptr<Model> power_up_aip1652(Socket& socket) {
    return std::make_unique<Aip1652Model>(socket);
}

}  // namespace aipled::sim
