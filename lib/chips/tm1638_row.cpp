#include "chips/hookup.hpp"
#include "chips/list.hpp"
#include "chips/tm1638.hpp"

namespace aipled {
namespace {

constexpr std::array modes{Mode{{.grids = 8, .segs = 10}}};

RamBits ram_bits(Led led, unsigned /*grids*/) {
    const unsigned seg = led.seg - 1;
    return {static_cast<std::uint8_t>(2 * (led.grid - 1) + seg / 8),
            static_cast<std::uint8_t>(1U << (seg % 8))};
}

std::unique_ptr<Driver> make(const ChipOptions& /*options*/, const Hookup& hookup) {
    return std::make_unique<Tm1638>(shift_wire(hookup, Tm1638::timing, hookup.lines[clock_pin]));
}

}  // namespace

constexpr ChipSpec tm1638_row{
    .chip = Chip::tm1638,
    .name = "tm1638",
    .alias = "aip1638",
    .pins = {{{"clk", driven_high}, {"dio", driven_high}, {"stb", driven_high}}},
    .shared_by = SharedBy::select,
    .default_khz = 500,
    .takes_spi = true,
    .data_goes_with_clock = true,
    .any_kind = true,
    .modes = modes,
    .ram_bits = ram_bits,
    .keys = {.columns = {"KS", 8}, .rows = {"K", 3}, .several = true},
    .make_driver = make,
};

}  // namespace aipled
