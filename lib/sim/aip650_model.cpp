#include <bitset>
#include <utility>

#include "sim/clocked_model.hpp"

namespace aipled::sim {
namespace {

using namespace std::chrono_literals;

constexpr ClockRules aip650_rules{
    .low = 100ns, .high = 100ns, .period = 250ns, .setup = 30ns, .hold = 10ns};
// The set-up and the hold time of both the start and the stop.
constexpr Nanos condition_time = 100ns;
constexpr Nanos key_scan_interval = 40ms;

constexpr std::uint8_t no_key = 0b00'101'110;

/// KI1 with KI2 on one DIG comes first, and then the key with the smallest code.
std::optional<std::uint8_t> code_of(KeySet closed) {
    const auto is_closed = [&](unsigned dig, unsigned ki) {
        return (closed >> (7 * dig + ki) & 1) != 0;
    };
    for (unsigned dig = 0; dig < 4; ++dig) {
        if (is_closed(dig, 0) && is_closed(dig, 1)) {
            return 0b01'111'100 + dig;
        }
    }
    for (unsigned ki = 0; ki < 7; ++ki) {
        for (unsigned dig = 0; dig < 4; ++dig) {
            if (is_closed(dig, ki)) {
                return 0b01'000'100 + 8 * ki + dig;
            }
        }
    }
    return std::nullopt;
}

class Aip650Model final : public ClockedModel {
public:
    explicit Aip650Model(Socket& socket) : ClockedModel(socket, aip650_rules) {
        socket.fill_with_junk(ram_);
    }

    void describe(View& view) const override {
        for (std::size_t dig = 0; dig < ram_.size(); ++dig) {
            view.image[dig] = ram_[dig] & (seven_segments_ ? 0x7F : 0xFF);
        }
        view.lit = lit();
        view.intensity = level_;
        view.standby = asleep_;
    }

private:
    /// What the byte on the wire is.
    enum class Phase { instruction, setting, digit, key, done, ignored };

    bool is_scanning() const { return on_ && !asleep_; }

    void pin_changed(Pin pin, bool level, Nanos time) override {
        if (pin != data_pin || !sees_clock_high()) {
            return;
        }
        socket_.require(time - changed_at(clock_pin) >= condition_time,
                        "start or stop too soon after CLK");
        socket_.require(time - condition_at_ >= condition_time, "start or stop too short");
        // A stop needs one rising clock of its own.
        socket_.require(
            !attending() || phase_ == Phase::ignored || (phase_ == Phase::done && bits_ <= 1),
            "an instruction has 16 bits");
        condition_at_ = time;
        attend(!level);
        phase_ = Phase::instruction;
        bits_ = 0;
        output_ = Output::released;
    }

    void clock_rose(bool bit, Nanos /*time*/) override {
        if (++bits_ <= 8) {
            byte_ = byte_ << 1 | (bit ? 1 : 0);
            return;
        }
        socket_.require(bit || !has_answered_, "key data acknowledged");
        if (socket_.quirks.short_ack) {
            output_ = Output::released;
        }
    }

    void clock_fell(Nanos time) override {
        socket_.require(time - condition_at_ >= condition_time, "start or stop too short");
        if (bits_ == 8) {
            has_answered_ = phase_ == Phase::key;
            take_byte(time);
            show(is_scanning(), !written_.all(), time);
            output_ = has_answered_ || phase_ == Phase::ignored ? Output::released : Output::low;
            return;
        }
        bits_ %= 9;
        const bool pulls = phase_ == Phase::key && (key_code_ << bits_ & 0x80) == 0;
        output_ = pulls ? Output::low : Output::released;
    }

    void take_byte(Nanos time) {
        switch (std::exchange(phase_, Phase::done)) {
            case Phase::instruction:
                take_instruction(time);
                break;
            case Phase::setting:
                on_ = (byte_ & 0x01) != 0;
                asleep_ = (byte_ & 0x04) != 0;
                seven_segments_ = (byte_ & 0x08) != 0;
                level_ = (byte_ & 0x70) == 0 ? 8 : byte_ >> 4 & 7;
                break;
            case Phase::digit:
                if (is_scanning() || !socket_.quirks.deaf_in_standby) {
                    ram_[dig_] = byte_;
                    written_[dig_] = true;
                }
                break;
            case Phase::key:
                break;
            case Phase::done:
                socket_.count("an instruction has 16 bits");
                [[fallthrough]];
            case Phase::ignored:
                phase_ = Phase::ignored;
                break;
        }
    }

    void take_instruction(Nanos time) {
        if (byte_ == 0b0100'1000) {
            phase_ = Phase::setting;
        } else if ((byte_ & 0b1111'1001) == 0b0100'1001) {
            phase_ = Phase::key;
            scan_keys(time);
        } else if ((byte_ & 0b1111'1001) == 0x68) {
            phase_ = Phase::digit;
            dig_ = byte_ >> 1 & 3;
        } else {
            socket_.count("undefined command");
            phase_ = Phase::ignored;
        }
    }

    /// A key counts once two scans in a row have seen it. By the TM1650's datasheet its code stays
    /// after a release, without bit 6, and nothing is scanned while the display is off.
    void scan_keys(Nanos time) {
        const Nanos scan = time - time % key_scan_interval;
        const KeySet closed =
            socket_.keys.closed_at(scan) & socket_.keys.closed_at(scan - key_scan_interval);
        key_code_ = code_of(is_scanning() ? closed : 0).value_or(key_code_ & ~0x40);
    }

    std::array<std::uint8_t, 4> ram_{};
    std::bitset<4> written_;
    bool on_ = false;
    bool asleep_ = false;
    bool seven_segments_ = false;
    unsigned level_ = 8;

    Phase phase_ = Phase::instruction;
    Nanos condition_at_ = long_ago;
    /// Rising clocks of this byte; the ninth is the ACK's.
    unsigned bits_ = 0;
    std::uint8_t byte_ = 0;
    unsigned dig_ = 0;
    std::uint8_t key_code_ = no_key;
    bool has_answered_ = false;
};

}  // namespace

std::unique_ptr<Model> power_up_aip650(Socket& socket) {
    return std::make_unique<Aip650Model>(socket);
}

}  // namespace aipled::sim
