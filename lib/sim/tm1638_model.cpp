#include "sim/clocked_model.hpp"
#include "sim/grid_commands.hpp"

namespace aipled::sim {
namespace {

using namespace std::chrono_literals;

constexpr ClockRules tm1638_rules{
    .low = 400ns, .high = 400ns, .period = 1us, .setup = 100ns, .hold = 100ns};
constexpr Nanos least_strobe = 1us;
constexpr Nanos least_clock_to_strobe = 1us;
// By the note under the figure of a read; the table of timings asks for half of it.
constexpr Nanos wait_before_keys = 2us;
constexpr unsigned key_bits = 32;

/// BYTE1 to BYTE4, from the lowest. B0, B1 and B2 are K3, K2 and K1 with the byte's first KS, and
/// B4 to B6 with its second. The datasheet leaves B3 and B7 open; drivers rely on their being 0.
std::uint32_t key_bytes(KeySet closed) {
    constexpr std::array<unsigned, 3> bit_of_k{2, 1, 0};
    std::uint32_t bytes = 0;
    for_each_key(closed, [&](unsigned key) {
        const unsigned ks = (key - 1) % 8;
        bytes |= 1U << (ks / 2 * 8 + ks % 2 * 4 + bit_of_k.at((key - 1) / 8));
    });
    return bytes;
}

class Tm1638Model final : public ClockedModel {
public:
    explicit Tm1638Model(Socket& socket)
        : ClockedModel(socket, tm1638_rules),
          commands_(socket, {.grids = 8, .stride = 2, .segs = 10}) {}

    void describe(View& view) const override {
        commands_.describe(view);
        view.lit = lit();
    }

private:
    /// What the bits under this strobe are.
    enum class Phase { command, data, keys, ignored };

    void pin_changed(Pin pin, bool level, Nanos time) override {
        if (pin == select_pin) {
            socket_.require(time - changed_at(pin) >= least_strobe, "STB pulse too short");
            socket_.require(time - rose_at() >= least_clock_to_strobe,
                            "STB rose too soon after CLK");
            attend(!level);
            phase_ = Phase::command;
            bits_ = 0;
            output_ = Output::released;
        }
    }

    void clock_rose(bool bit, Nanos time) override {
        byte_ = byte_ >> 1 | (bit ? 0x80 : 0);
        if (++bits_ % 8 != 0) {
            return;
        }
        if (phase_ == Phase::command) {
            take_command();
        } else if (phase_ == Phase::data) {
            socket_.require(!commands_.reading(), "write while it is set to read");
            commands_.data(byte_);
        }
        show(commands_.on(), commands_.holds_junk(), time);
    }

    void take_command() {
        const GridCommands::Group group = GridCommands::group_of(byte_);
        if (!socket_.require(group != GridCommands::Group::display_mode, "undefined command")) {
            phase_ = Phase::ignored;
            return;
        }
        commands_.command(byte_);
        phase_ =
            group == GridCommands::Group::data && commands_.reading() ? Phase::keys : Phase::data;
    }

    void clock_fell(Nanos time) override {
        if (phase_ != Phase::keys) {
            return;
        }
        const unsigned place = bits_ - 8;
        if (place == 0) {
            socket_.require(time - rose_at() >= wait_before_keys, "key read too soon (t_WAIT)");
            keys_ = key_bytes(socket_.keys.closed_at(time));
        }
        const bool pulls = socket_.require(place < key_bits, "more than four bytes read") &&
                           (keys_ >> place & 1) == 0;
        output_ = pulls ? Output::low : Output::released;
    }

    GridCommands commands_;
    Phase phase_ = Phase::command;
    unsigned bits_ = 0;
    std::uint8_t byte_ = 0;
    std::uint32_t keys_ = 0;
};

}  // namespace

std::unique_ptr<Model> power_up_tm1638(Socket& socket) {
    return std::make_unique<Tm1638Model>(socket);
}

}  // namespace aipled::sim
