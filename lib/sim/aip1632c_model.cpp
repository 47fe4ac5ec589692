#include <algorithm>
#include <bitset>

#include "sim/clocked_model.hpp"

namespace aipled::sim {
namespace {

using namespace std::chrono_literals;

constexpr ClockRules aip1632c_rules{
    .low = 500ns, .high = 500ns, .period = 1us, .setup = 50ns, .hold = 100ns};
constexpr Nanos read_pulse = 1us;
constexpr Nanos select_high = 250ns;
// The figure is lost, so this counts to the first edge of either clock, which is the harsher way.
constexpr Nanos select_setup = 200ns;
constexpr Nanos select_hold = 100ns;

class Aip1632cModel final : public ClockedModel {
public:
    explicit Aip1632cModel(Socket& socket) : ClockedModel(socket, aip1632c_rules) {
        socket.fill_with_junk(ram_);
    }

    void describe(View& view) const override {
        for (unsigned address = 0; address < ram_size(); ++address) {
            view.image[address] = ram_[address] & 0x0F;
        }
        view.lit = lit();
        view.intensity = duty_;
        view.blinking = blinking_;
        view.role = role_;
        view.pmos = pmos_;
        view.standby = !oscillating_;
    }

private:
    /// What the bits on the wire are.
    enum class Field { id, command, write_address, read_address, write_data, read_data, ignored };

    unsigned ram_size() const { return sixteen_coms_ ? 96 : 64; }

    void begin(Field field) {
        field_ = field;
        bits_ = 0;
        value_ = 0;
        read_bits_ = 0;
    }

    void pin_changed(Pin pin, bool level, Nanos time) override {
        if (pin == select_pin) {
            select_changed(level, time);
        } else if (pin == read_clock_pin && attending()) {
            check_select_setup(time);
            socket_.require(time - read_edge_at_ >= read_pulse, "RD pulse too short");
            read_edge_at_ = time;
            if (!level) {
                shift_out();
            }
        }
    }

    void select_changed(bool level, Nanos time) {
        if (!level) {
            socket_.require(time - changed_at(select_pin) >= select_high, "CS high too short");
        }
        socket_.require(time - std::max(rose_at(), read_edge_at_) >= select_hold,
                        "CS hold time too short");
        attend(!level);
        read_edge_at_ = long_ago;
        output_ = Output::released;
        begin(Field::id);
    }

    void check_select_setup(Nanos time) {
        socket_.require(time - changed_at(select_pin) >= select_setup, "CS set-up time too short");
    }

    void clock_fell(Nanos time) override {
        check_select_setup(time);
        output_ = Output::released;
    }

    void clock_rose(bool bit, Nanos time) override {
        check_select_setup(time);
        // Data comes D0 first, and all else MSB first.
        value_ = field_ == Field::write_data ? value_ | unsigned{bit} << bits_ : value_ << 1 | bit;
        ++bits_;
        if (field_ == Field::id && bits_ == 3) {
            take_id();
        } else if (field_ == Field::command && bits_ == 9) {
            take_command(value_ >> 1);
            show(oscillating_ && leds_on_, holds_junk(), time);
            begin(Field::command);
        } else if ((field_ == Field::write_address || field_ == Field::read_address) &&
                   bits_ == 7) {
            address_ = value_;
            const bool exists =
                socket_.require(address_ < ram_size(), "address past the end of RAM");
            const Field data = field_ == Field::read_address ? Field::read_data : Field::write_data;
            begin(exists ? data : Field::ignored);
        } else if (field_ == Field::write_data && bits_ == 4) {
            if (oscillating_ || !socket_.quirks.deaf_in_standby) {
                ram_[address_] = value_;
                written_[address_] = true;
            }
            next_address();
        } else if (field_ == Field::read_data) {
            socket_.count("WR clock during a read");
        }
    }

    void take_id() {
        if (value_ == 0b100) {
            begin(Field::command);
        } else if (value_ == 0b101) {
            begin(Field::write_address);
        } else if (value_ == 0b110) {
            begin(Field::read_address);
        } else {
            socket_.count("undefined ID");
            begin(Field::ignored);
        }
    }

    void take_command(unsigned code) {
        if (code == 0x00) {
            oscillating_ = false;
            leds_on_ = false;
        } else if (code == 0x01) {
            socket_.wakes += oscillating_ ? 0 : 1;
            oscillating_ = true;
        } else if ((code & 0xFE) == 0x02) {
            leds_on_ = (code & 0x01) != 0;
        } else if ((code & 0xFE) == 0x08) {
            blinking_ = (code & 0x01) != 0;
        } else if ((code & 0xF8) == 0x10) {
            // OSC is not simulated, so the roles that wait for a clock there are taken to get one.
            role_ = Role::slave;
        } else if ((code & 0xF8) == 0x18) {
            role_ = (code & 0x04) != 0 ? Role::external_clock : Role::master;
        } else if ((code & 0xF0) == 0x20) {
            pmos_ = (code & 0x08) != 0;
            sixteen_coms_ = (code & 0x04) != 0;
        } else if ((code & 0xE0) == 0xA0) {
            duty_ = (code & 0x0F) + 1;
        } else {
            socket_.count("undefined command");
        }
    }

    void shift_out() {
        const bool modifies = field_ == Field::write_data && bits_ == 0 && read_bits_ < 4;
        if (!socket_.require(field_ == Field::read_data || modifies, "RD clock outside a read")) {
            return;
        }
        output_ = (ram_[address_] >> read_bits_ & 1) != 0 ? Output::high : Output::low;
        // In a read-modify-write, it is the write that moves on.
        if (++read_bits_ == 4 && !modifies) {
            next_address();
        }
    }

    void next_address() {
        address_ = (address_ + 1) % ram_size();
        begin(field_);
    }

    bool holds_junk() const { return (~written_ << (ram_.size() - ram_size())).any(); }

    Field field_ = Field::id;
    unsigned bits_ = 0;
    unsigned value_ = 0;
    unsigned read_bits_ = 0;
    unsigned address_ = 0;
    Nanos read_edge_at_ = long_ago;

    std::array<std::uint8_t, 96> ram_{};
    std::bitset<96> written_;
    bool oscillating_ = false;
    bool leds_on_ = false;
    bool blinking_ = false;
    bool pmos_ = false;
    bool sixteen_coms_ = false;
    Role role_ = Role::master;
    unsigned duty_ = 16;
};

}  // namespace

std::unique_ptr<Model> power_up_aip1632c(Socket& socket) {
    return std::make_unique<Aip1632cModel>(socket);
}

}  // namespace aipled::sim
