#include "chips/catalog.hpp"

namespace aipled {
namespace {

constexpr LineSetup high{Drive::push_pull, true};
constexpr LineSetup low{Drive::push_pull, false};
constexpr LineSetup released{Drive::open_drain, true};

// In the order of `Chip`.
constexpr std::array<ChipSpec, 5> catalog{{
    {.chip = Chip::aip1616,
     .name = "aip1616",
     .alias = "tm1616",
     .kind = Kind::segment,
     .pins = {{{"clk", high}, {"din", high}, {"stb", high}}},
     .default_khz = 500,
     .takes_spi = true,
     .refresh_blanks = true},
    {.chip = Chip::aip1651,
     .name = "aip1651",
     .alias = "tm1651",
     .kind = Kind::segment,
     .pins = {{{"clk", high}, {"dio", released}}},
     .default_khz = 250,
     .has_keys = true},
    {.chip = Chip::aip1652,
     .name = "aip1652",
     .alias = "tm1652",
     .kind = Kind::segment,
     .pins = {{{}, {"sda", high}}},
     .default_khz = 0},
    {.chip = Chip::aip1632c,
     .name = "aip1632c",
     .alias = "ht1632c",
     .kind = Kind::matrix,
     .pins = {{{"wr", high}, {"data", high}, {"cs", high}, {"rd", high, true}}},
     .default_khz = 500,
     .takes_spi = true},
    {.chip = Chip::aip33092,
     .name = "aip33092",
     .kind = Kind::matrix,
     .pins = {{{"scl", low}, {"sda", low}}},
     .default_khz = 500,
     .takes_spi = true,
     .levels = 256},
}};

}  // namespace

std::span<const ChipSpec> all_chips() {
    return catalog;
}

const ChipSpec& spec_of(Chip chip) {
    return catalog.at(static_cast<std::size_t>(chip));
}

}  // namespace aipled
