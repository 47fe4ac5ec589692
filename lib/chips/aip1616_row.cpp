#include "chips/aip1616.hpp"
#include "chips/hookup.hpp"
#include "chips/list.hpp"

namespace aipled {
namespace {

constexpr std::array modes{Mode{{.grids = 4, .segs = 7}}};

std::unique_ptr<Driver> make(const ChipOptions& /*options*/, const Hookup& hookup) {
    return std::make_unique<Aip1616>(shift_wire(hookup, Aip1616::timing));
}

}  // namespace

constexpr ChipSpec aip1616_row{
    .chip = Chip::aip1616,
    .name = "aip1616",
    .alias = "tm1616",
    .pins = {{{"clk", driven_high}, {"din", driven_high}, {"stb", driven_high}}},
    .shared_by = SharedBy::select,
    .default_khz = 500,
    .takes_spi = true,
    .data_goes_with_clock = true,
    .refresh_blanks = true,
    .modes = modes,
    .make_driver = make,
};

}  // namespace aipled
