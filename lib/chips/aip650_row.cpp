#include "chips/aip650.hpp"
#include "chips/hookup.hpp"
#include "chips/list.hpp"

namespace aipled {
namespace {

constexpr std::array modes{Mode{{.grids = 4, .segs = 8}}};

std::unique_ptr<Driver> make(const ChipOptions& /*options*/, const Hookup& hookup) {
    return std::make_unique<Aip650>(ack_wire(hookup, AckWire::Dialect::i2c), hookup.scans_keys);
}

}  // namespace

constexpr ChipSpec aip650_row{
    .chip = Chip::aip650,
    .name = "aip650",
    .alias = "tm1650",
    .pins = {{{"clk", driven_high}, {"dat", pulled_up}}},
    .shared_by = SharedBy::data,
    // The chip takes 4 MHz, and the TM1650's datasheet advises this.
    .default_khz = 100,
    .slows_itself = true,
    .any_kind = true,
    .modes = modes,
    .keys = {.columns = {"KI", 7}, .rows = {"DIG", 4}, .several = true},
    .make_driver = make,
};

}  // namespace aipled
