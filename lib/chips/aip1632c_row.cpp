#include "chips/aip1632c.hpp"
#include "chips/hookup.hpp"
#include "chips/list.hpp"
#include "chips/setting_reader.hpp"

namespace aipled {
namespace {

// Eight pins are either the last SEG outputs or COM8 to COM15.
constexpr std::array modes{Mode{{.grids = 8, .segs = 32}},
                           Mode{{.grids = 16, .segs = 24}, R"(mode = "24x16")"}};

RamBits ram_bits(Led led, unsigned grids) {
    const unsigned com = led.grid - 1;
    return {static_cast<std::uint8_t>(grids / 4 * (led.seg - 1) + com / 4),
            static_cast<std::uint8_t>(1U << (com % 4))};
}

constexpr std::array<std::string_view, 3> settings{"mode", "com", "role"};
constexpr std::array<std::string_view, 2> mode_names{"32x8", "24x16"};
constexpr std::array<std::string_view, 2> com_drivers{"nmos", "pmos"};
// In the order of `Role`.
constexpr std::array<std::string_view, 3> roles{"master", "slave", "external-clock"};

ChipOptions read_settings(const SettingReader& config) {
    return {.grids = modes.at(config.choice("mode", mode_names)).outputs.grids,
            .pmos = config.choice("com", com_drivers) == 1,
            .role = static_cast<Role>(config.choice("role", roles))};
}

std::unique_ptr<Driver> make(const ChipOptions& options, const Hookup& hookup) {
    return std::make_unique<Aip1632c>(
        shift_wire(hookup, Aip1632c::timing, hookup.lines[read_clock_pin]), options);
}

}  // namespace

constexpr ChipSpec aip1632c_row{
    .chip = Chip::aip1632c,
    .name = "aip1632c",
    .alias = "ht1632c",
    .pins = {{{"wr", driven_high},
              {"data", driven_high},
              {"cs", driven_high},
              {"rd", driven_high, true}}},
    .shared_by = SharedBy::select,
    .default_khz = 500,
    .takes_spi = true,
    .data_goes_with_clock = true,
    .can_lend_clock = true,
    .kind = Kind::matrix,
    .modes = modes,
    .ram_bits = ram_bits,
    .settings = settings,
    .read_settings = read_settings,
    .make_driver = make,
};

}  // namespace aipled
