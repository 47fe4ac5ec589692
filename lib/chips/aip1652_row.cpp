#include "chips/aip1652.hpp"
#include "chips/hookup.hpp"
#include "chips/list.hpp"

namespace aipled {
namespace {

// One pin is either SEG8 or GRID6.
constexpr std::array modes{Mode{{.grids = 5, .segs = 8}},
                           Mode{{.grids = 6, .segs = 7}, "digits = 6"}};

std::unique_ptr<Driver> make(const ChipOptions& options, const Hookup& hookup) {
    return std::make_unique<Aip1652>(uart_wire(hookup), options);
}

}  // namespace

constexpr ChipSpec aip1652_row{
    .chip = Chip::aip1652,
    .name = "aip1652",
    .alias = "tm1652",
    .pins = {{{}, {"sda", driven_high}}},
    .needs_deadlines = true,
    .modes = modes,
    .make_driver = make,
};

}  // namespace aipled
