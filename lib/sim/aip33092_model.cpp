#include <algorithm>
#include <numeric>

#include "sim/clocked_model.hpp"

namespace aipled::sim {
namespace {

using namespace std::chrono_literals;

constexpr ClockRules aip33092_rules{
    .low = 500ns, .high = 260ns, .period = 1us, .setup = 50ns, .hold = 0ns};
constexpr std::uint16_t header = 0x5AFF;

/// The four registers, which a reset clears.
struct Registers {
    std::array<std::uint8_t, 4> bytes{};

    bool bit(unsigned number, unsigned place) const {
        return (bytes[number - 1] >> place & 1) != 0;
    }

    unsigned current_step() const { return bytes[0] & 0x3F; }
    bool clocked_by_scl() const { return bit(2, 7); }
    unsigned scanned_bytes() const { return 16 * std::min((bytes[1] >> 2 & 0x0F) + 1, 9); }
    bool testing() const { return bit(2, 1); }
    bool updates_itself() const { return bit(2, 0); }
    bool guards_125() const { return !bit(3, 7); }
    bool external_resistor() const { return bit(3, 6); }
    bool display_on() const { return bit(3, 3); }
    bool may_read() const { return bit(4, 7); }
    bool may_sleep() const { return bit(4, 6); }
    bool may_reset() const { return bit(4, 4); }
    bool guards_150() const { return !bit(4, 1); }
    bool fixed_bits_right() const {
        return (bytes[0] & 0xC0) == 0 && (bytes[1] & 0x40) == 0 && (bytes[3] & 0x25) == 0x04;
    }
};

/// A picture, and how much of it has been written since power-up.
struct Picture {
    Image bytes{};
    unsigned written = 0;
};

class Aip33092Model final : public ClockedModel {
public:
    explicit Aip33092Model(Socket& socket) : ClockedModel(socket, aip33092_rules) {
        socket.fill_with_junk(ram_.bytes);
        shown_ = ram_;
        attend(true);
    }

    bool pulls_data_high() const override { return false; }

    void describe(View& view) const override {
        std::copy_n(shown_.bytes.begin(), registers_.scanned_bytes(), view.image.begin());
        view.lit = lit() && !(over(150) && registers_.guards_150());
        view.standby = asleep();
        // REXT is taken to be the smallest that the datasheet allows, 2 kilohms.
        view.intensity =
            (registers_.external_resistor() ? 560 : 375) * (17 + registers_.current_step());
        if (over(125) && registers_.guards_125()) {
            view.intensity = view.intensity * 2 / 3;
        }
    }

private:
    enum class Packet { none, command, registers, data, flags };

    bool over(unsigned celsius) const { return socket_.celsius > celsius; }
    bool asleep() const { return told_to_sleep_ && registers_.may_sleep(); }

    void expect(Packet packet, unsigned bytes = 0) {
        packet_ = packet;
        length_ = bytes;
        bits_ = 0;
    }

    void clock_rose(bool bit, Nanos time) override {
        ++bits_;
        if (clocks_to_update_ > 0 && --clocks_to_update_ == 0) {
            shown_ = ram_;
            light(time);
        }
        if (packet_ == Packet::flags) {
            return;
        }
        // Whether the chip looks for a header inside a packet is not stated. This is the harsher
        // reading: it always does, at any bit and across the packets' borders.
        window_ = window_ << 1 | bit;
        if (window_ == header) {
            socket_.require(packet_ == Packet::none, "header inside a packet");
            expect(Packet::command, 2);
        } else if (packet_ != Packet::none && bits_ % 8 == 0) {
            received_[bits_ / 8 - 1] = window_ & 0xFF;
            if (bits_ / 8 == length_) {
                const bool was_asleep = asleep();
                take_packet();
                socket_.wakes += was_asleep && !asleep() ? 1 : 0;
                light(time);
            }
        }
    }

    void light(Nanos time) {
        // The factory test and a scan that waits for SCL both count as dark.
        show(registers_.display_on() && !asleep() && !registers_.testing() &&
                 !registers_.clocked_by_scl(),
             shown_.written < registers_.scanned_bytes(), time);
    }

    void clock_fell(Nanos /*time*/) override {
        if (packet_ != Packet::flags) {
            return;
        }
        if (bits_ < 16) {
            output_ = (flags_ << bits_ & 0x8000) != 0 ? Output::high : Output::low;
        } else {
            output_ = Output::released;
            window_ = 0;
            expect(Packet::none);
        }
    }

    void take_packet() {
        const Packet packet = packet_;
        const std::span body = std::span(received_).first(length_ - 1);
        expect(Packet::none);
        // Which pair of flags is the commands' and which the registers' is a guess from their
        // names.
        if (packet == Packet::command && sum_is_right(body, 0x5A + 0xFF, 4)) {
            take_command(body[0]);
        } else if (packet == Packet::registers && sum_is_right(body, 0, 0)) {
            take_registers(body);
        } else if (packet == Packet::data && sum_is_right(body, 0, 2)) {
            take_data(body);
        }
    }

    /// The flag at `place` tells of the last such packet, and the one above it of any.
    bool sum_is_right(std::span<const std::uint8_t> body, unsigned start, unsigned place) {
        const unsigned sum = std::accumulate(body.begin(), body.end(), start);
        const bool right = socket_.require((sum & 0xFF) == received_[body.size()], "bad checksum");
        sum_faults_ = right ? sum_faults_ & ~(1U << place) : sum_faults_ | 3U << place;
        return right;
    }

    void take_command(std::uint8_t byte) {
        if (!socket_.require((byte & 0xC0) == 0, "undefined command") ||
            byte / 16U != socket_.address) {
            return;
        }
        switch (byte & 0x0F) {
            case 0x1:
                expect(Packet::registers, 5);
                break;
            case 0x2:
                expect(Packet::data, registers_.scanned_bytes() + 1);
                break;
            case 0x4:
                if (socket_.quirks.late_update) {
                    clocks_to_update_ = 8;
                } else {
                    shown_ = ram_;
                }
                break;
            case 0x7:
                if (registers_.may_read()) {
                    flags_ = flags();
                    expect(Packet::flags);
                }
                break;
            case 0x8:
                // Starting the scan again from GRID1 changes nothing that the eye could see.
                break;
            case 0xB:
                if (registers_.may_reset()) {
                    registers_ = {};
                    told_to_sleep_ = false;
                    sum_faults_ = 0;
                }
                break;
            case 0xD:
                told_to_sleep_ = false;
                break;
            case 0xE:
                told_to_sleep_ = true;
                break;
            default:
                socket_.count("undefined command");
        }
    }

    void take_registers(std::span<const std::uint8_t> body) {
        std::copy_n(body.begin(), registers_.bytes.size(), registers_.bytes.begin());
        socket_.require(registers_.fixed_bits_right(), "wrong fixed bits in a register");
        socket_.require(!registers_.testing(), "test mode");
        socket_.require(!registers_.clocked_by_scl(), "scan clocked by SCL");
        socket_.require(registers_.guards_125() && registers_.guards_150(),
                        "thermal protection switched off");
    }

    void take_data(std::span<const std::uint8_t> body) {
        if (asleep() && socket_.quirks.deaf_in_standby) {
            return;
        }
        std::copy(body.begin(), body.end(), ram_.bytes.begin());
        ram_.written = std::max<unsigned>(ram_.written, body.size());
        if (registers_.updates_itself()) {
            shown_ = ram_;
        }
    }

    /// Bits 10 and 8, the clock mode and LVR, stay 0: nothing says what sets them.
    unsigned flags() const {
        return 0x8000 | (asleep() ? 0x4000 : 0) | (registers_.testing() ? 0x2800 : 0) |
               (registers_.guards_150() ? 0x0200 : 0) | (over(150) ? 0x0080 : 0) |
               (over(125) ? 0x0040 : 0) | sum_faults_;
    }

    /// The last 16 bits.
    std::uint16_t window_ = 0;
    Packet packet_ = Packet::none;
    /// In bytes, with the sum and without the header.
    unsigned length_ = 0;
    unsigned bits_ = 0;
    std::array<std::uint8_t, 145> received_{};
    unsigned flags_ = 0;

    Registers registers_;
    Picture ram_;
    Picture shown_;
    unsigned clocks_to_update_ = 0;
    bool told_to_sleep_ = false;
    unsigned sum_faults_ = 0;
};

}  // namespace

std::unique_ptr<Model> power_up_aip33092(Socket& socket) {
    return std::make_unique<Aip33092Model>(socket);
}

}  // namespace aipled::sim
