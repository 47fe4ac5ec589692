#include "sim/acked_grid_model.hpp"

namespace aipled::sim {
namespace {

class AckedGridModel final : public ClockedModel {
public:
    AckedGridModel(Socket& socket, const AckedGridChip& chip)
        : ClockedModel(socket, chip.rules), chip_(chip), commands_(socket, chip.ram) {}

    void describe(View& view) const override {
        commands_.describe(view);
        view.lit = lit();
    }

private:
    /// What the byte on the wire is.
    enum class Phase { command, data, read_command, keys, after_keys, ignored };

    void pin_changed(Pin pin, bool level, Nanos /*time*/) override {
        if (pin != data_pin || !sees_clock_high()) {
            return;
        }
        // A stop needs one rising clock of its own.
        socket_.require(bits_ <= 1, "start or stop in the middle of a byte");
        attend(!level);
        phase_ = Phase::command;
        bits_ = 0;
        output_ = Output::released;
    }

    void clock_rose(bool bit, Nanos time) override {
        if (phase_ == Phase::keys) {
            socket_.require(time - last_rise_ >= chip_.key_period, "keys read too fast");
        }
        last_rise_ = time;
        if (++bits_ <= 8) {
            byte_ = byte_ >> 1 | (bit ? 0x80 : 0);
        }
    }

    void clock_fell(Nanos time) override {
        if (bits_ == 8) {
            take_byte();
            show(commands_.on(), commands_.holds_junk(), time);
            output_ = Output::low;
            return;
        }
        if (bits_ == 9) {
            begin_next_byte(time);
        }
        const bool pulls = phase_ == Phase::keys && (key_code_ << bits_ & 0x80) == 0;
        output_ = pulls ? Output::low : Output::released;
    }

    void begin_next_byte(Nanos time) {
        bits_ = 0;
        if (phase_ == Phase::read_command) {
            socket_.require(time - rose_at() >= chip_.wait_before_keys,
                            "key read too soon (t_WAIT)");
            const unsigned key = socket_.keys.first_closed_at(time);
            key_code_ = chip_.key_codes[socket_.quirks.key_reads_once && has_given_key_ ? 0 : key];
            has_given_key_ = has_given_key_ || key != 0;
            phase_ = Phase::keys;
        }
    }

    void take_byte() {
        if (phase_ == Phase::ignored) {
            return;
        }
        if (phase_ == Phase::keys) {
            phase_ = Phase::after_keys;
        } else if (phase_ == Phase::data) {
            commands_.data(byte_);
        } else if (phase_ == Phase::after_keys || byte_ == 0xFF) {
            // All ones is what the chip hears from a host that only listens.
            socket_.count("key read without its data command");
            phase_ = Phase::ignored;
        } else {
            take_command();
        }
    }

    void take_command() {
        phase_ = Phase::data;
        const GridCommands::Group group = GridCommands::group_of(byte_);
        if (!socket_.require(group != GridCommands::Group::display_mode, "undefined command")) {
            phase_ = Phase::ignored;
            return;
        }
        commands_.command(byte_);
        has_given_key_ =
            has_given_key_ && group == GridCommands::Group::data && commands_.reading();
        if (group == GridCommands::Group::data) {
            may_write_ = !commands_.reading();
            phase_ = commands_.reading() ? Phase::read_command : Phase::data;
        } else if (group == GridCommands::Group::address) {
            socket_.require(may_write_, "write without its data command");
            // The datasheet's fixed-address sequence has several addresses after one command.
            may_write_ = may_write_ && commands_.fixed_address();
        }
    }

    const AckedGridChip& chip_;
    GridCommands commands_;
    Nanos last_rise_ = long_ago;
    Phase phase_ = Phase::command;
    /// Rising clocks of this byte; the ninth is the ACK's.
    unsigned bits_ = 0;
    std::uint8_t byte_ = 0;
    std::uint8_t key_code_ = 0;
    bool may_write_ = false;
    bool has_given_key_ = false;
};

}  // namespace

std::unique_ptr<Model> power_up(const AckedGridChip& chip, Socket& socket) {
    return std::make_unique<AckedGridModel>(socket, chip);
}

}  // namespace aipled::sim
