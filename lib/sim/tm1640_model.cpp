#include "sim/clocked_model.hpp"
#include "sim/grid_commands.hpp"

namespace aipled::sim {
namespace {

using namespace std::chrono_literals;

constexpr ClockRules tm1640_rules{
    .low = 400ns, .high = 400ns, .period = 1us, .setup = 100ns, .hold = 100ns};

class Tm1640Model final : public ClockedModel {
public:
    explicit Tm1640Model(Socket& socket)
        : ClockedModel(socket, tm1640_rules),
          commands_(socket, {.grids = 16, .stride = 1, .segs = 8}) {}

    void describe(View& view) const override {
        commands_.describe(view);
        view.lit = lit();
    }

private:
    void pin_changed(Pin pin, bool level, Nanos /*time*/) override {
        if (pin != data_pin || !sees_clock_high()) {
            return;
        }
        // The end may take one rising clock of its own.
        socket_.require(bits_ % 8 <= 1, "start or end in the middle of a byte");
        attend(!level);
        bits_ = 0;
        ignoring_ = false;
    }

    void clock_rose(bool bit, Nanos time) override {
        byte_ = byte_ >> 1 | (bit ? 0x80 : 0);
        if (++bits_ % 8 != 0 || ignoring_) {
            return;
        }
        if (bits_ > 8) {
            commands_.data(byte_);
        } else {
            // It has neither a display mode nor keys to read.
            const GridCommands::Group group = GridCommands::group_of(byte_);
            ignoring_ = group == GridCommands::Group::display_mode ||
                        (group == GridCommands::Group::data && (byte_ & 0x03) != 0);
            if (socket_.require(!ignoring_, "undefined command")) {
                commands_.command(byte_);
            }
        }
        show(commands_.on(), commands_.holds_junk(), time);
    }

    GridCommands commands_;
    unsigned bits_ = 0;
    std::uint8_t byte_ = 0;
    bool ignoring_ = false;
};

}  // namespace

std::unique_ptr<Model> power_up_tm1640(Socket& socket) {
    return std::make_unique<Tm1640Model>(socket);
}

}  // namespace aipled::sim
