#include "chips/hookup.hpp"
#include "chips/list.hpp"
#include "chips/tm1637.hpp"

namespace aipled {
namespace {

constexpr std::array modes{Mode{{.grids = 6, .segs = 8}}};

std::unique_ptr<Driver> make(const ChipOptions& /*options*/, const Hookup& hookup) {
    return std::make_unique<Tm1637>(ack_wire(hookup, AckWire::Dialect::lsb_first));
}

}  // namespace

constexpr ChipSpec tm1637_row{
    .chip = Chip::tm1637,
    .name = "tm1637",
    .pins = {{{"clk", driven_high}, {"dio", pulled_up}}},
    .shared_by = SharedBy::data,
    .default_khz = 250,
    .most_khz = 500,
    .slows_itself = true,
    .any_kind = true,
    .modes = modes,
    .usual_digits = 4,
    .keys = {.columns = {"KS", 8}, .rows = {"K", 2}},
    .make_driver = make,
};

}  // namespace aipled
