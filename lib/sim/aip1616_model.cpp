#include "sim/clocked_model.hpp"
#include "sim/grid_commands.hpp"

namespace aipled::sim {
namespace {

using namespace std::chrono_literals;

constexpr ClockRules aip1616_rules{
    .low = 400ns, .high = 400ns, .period = 1us, .setup = 100ns, .hold = 100ns};
constexpr Nanos strobe_pulse = 1us;
constexpr Nanos clock_to_strobe = 1us;

class Aip1616Model final : public ClockedModel {
public:
    explicit Aip1616Model(Socket& socket)
        : ClockedModel(socket, aip1616_rules),
          commands_(socket, {.grids = 4, .stride = 2, .segs = 7}) {}

    void describe(View& view) const override {
        commands_.describe(view);
        view.lit = lit();
    }

private:
    void pin_changed(Pin pin, bool level, Nanos time) override {
        if (pin != select_pin) {
            return;
        }
        socket_.require(time - changed_at(select_pin) >= strobe_pulse, "STB pulse too short");
        socket_.require(time - rose_at() >= clock_to_strobe, "STB rose too soon after CLK");
        attend(!level);
        bits_ = 0;
    }

    void clock_rose(bool bit, Nanos time) override {
        byte_ = byte_ >> 1 | (bit ? 0x80 : 0);
        if (++bits_ % 8 != 0) {
            return;
        }
        if (bits_ == 8) {
            take_command();
        } else {
            commands_.data(byte_);
        }
        show(mode_set_ && commands_.on(), commands_.holds_junk(), time);
    }

    void take_command() {
        commands_.command(byte_);
        const GridCommands::Group group = GridCommands::group_of(byte_);
        if (group == GridCommands::Group::display_mode) {
            mode_set_ = socket_.require(byte_ == 0x00, "undefined command");
        } else if (group == GridCommands::Group::data) {
            // It has no keys to read.
            socket_.require(!commands_.reading(), "undefined command");
        }
    }

    GridCommands commands_;
    unsigned bits_ = 0;
    std::uint8_t byte_ = 0;
    /// The compatible TM1616 stays dark until it has had the display mode command.
    bool mode_set_ = false;
};

}  // namespace

std::unique_ptr<Model> power_up_aip1616(Socket& socket) {
    return std::make_unique<Aip1616Model>(socket);
}

}  // namespace aipled::sim
