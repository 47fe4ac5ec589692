#include "chips/hookup.hpp"
#include "chips/list.hpp"
#include "chips/tm1640.hpp"

namespace aipled {
namespace {

constexpr std::array modes{Mode{{.grids = 16, .segs = 8}}};

std::unique_ptr<Driver> make(const ChipOptions& /*options*/, const Hookup& hookup) {
    return std::make_unique<Tm1640>(shift_wire(hookup, Tm1640::timing));
}

}  // namespace

constexpr ChipSpec tm1640_row{
    .chip = Chip::tm1640,
    .name = "tm1640",
    .alias = "aip1640",
    .pins = {{{"clk", driven_high}, {"din", driven_high}}},
    .shared_by = SharedBy::data,
    .default_khz = 500,
    .any_kind = true,
    .modes = modes,
    .make_driver = make,
};

}  // namespace aipled
