#include "chips/aip1651.hpp"
#include "chips/hookup.hpp"
#include "chips/list.hpp"

namespace aipled {
namespace {

constexpr std::array modes{Mode{{.grids = 4, .segs = 7}}};

std::unique_ptr<Driver> make(const ChipOptions& /*options*/, const Hookup& hookup) {
    return std::make_unique<Aip1651>(ack_wire(hookup, AckWire::Dialect::lsb_first));
}

}  // namespace

constexpr ChipSpec aip1651_row{
    .chip = Chip::aip1651,
    .name = "aip1651",
    .alias = "tm1651",
    .pins = {{{"clk", driven_high}, {"dio", pulled_up}}},
    .shared_by = SharedBy::data,
    .default_khz = 250,
    .slows_itself = true,
    .modes = modes,
    .keys = {.columns = {"KS", 7}, .scanned_unasked = true},
    .make_driver = make,
};

}  // namespace aipled
