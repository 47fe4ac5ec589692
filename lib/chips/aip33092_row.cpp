#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "chips/aip33092.hpp"
#include "chips/hookup.hpp"
#include "chips/list.hpp"
#include "chips/setting_reader.hpp"

namespace aipled {
namespace {

constexpr std::array modes{Mode{{.grids = 9, .segs = 16}}};

RamBits ram_bits(Led led, unsigned /*grids*/) {
    return {static_cast<std::uint8_t>(16 * (led.grid - 1) + led.seg - 1), 0xff};
}

constexpr std::array<std::string_view, 7> settings{
    "address", "rows", "read-back", "current-ma", "rext-ohms", "frame-rate-hz", "dead-time"};

// 0.375 mA times 17 to 80.
constexpr double least_milliamps = 6.375;
constexpr double most_milliamps = 30;
// With REXT it is 1.12 V times 17 to 80, over the resistance. The datasheet rounds the top up, to
// 45 mA at 2 kΩ.
constexpr double least_rext_microvolts = 19'040'000;
constexpr double most_rext_microvolts = 90'000'000;
constexpr unsigned least_rext_ohms = 2000;
constexpr unsigned most_rext_ohms = 1'000'000;

using Steps = std::array<unsigned, 4>;
constexpr Steps frame_rates{400, 800, 1600, 3200};
constexpr Steps dead_times{4, 8, 16, 24};

/// The first of `steps` if the key is absent.
unsigned read_step(const SettingReader& config, std::string_view key, const Steps& steps) {
    const double value = config.number(key).value_or(steps[0]);
    if (std::find(steps.begin(), steps.end(), value) == steps.end()) {
        config.refuse(key, fmt::format("{}, {}, {} or {}", steps[0], steps[1], steps[2], steps[3]));
    }
    return static_cast<unsigned>(value);
}

unsigned read_microamps(const SettingReader& config, unsigned rext_ohms) {
    double least = least_milliamps;
    double most = most_milliamps;
    if (rext_ohms != 0) {
        least = std::ceil(least_rext_microvolts / rext_ohms) / 1000;
        most = std::floor(most_rext_microvolts / rext_ohms) / 1000;
    }
    const double usual = std::min(ChipOptions{}.current_microamps / 1000.0, most);
    const std::optional<double> given = config.number("current-ma");
    if (given && (std::isnan(*given) || *given < least || *given > most)) {
        config.refuse(
            "current-ma",
            fmt::format("a number from {} to {}{}", least, most,
                        rext_ohms == 0 ? "" : fmt::format(" with rext-ohms = {}", rext_ohms)));
    }
    return std::lround(1000 * given.value_or(usual));
}

ChipOptions read_settings(const SettingReader& config) {
    ChipOptions options{.grids = config.integer("rows", 1, 9, 9),
                        .address = config.integer("address", 0, 3, 0),
                        .read_back = config.boolean("read-back", false)};
    if (options.read_back) {
        config.need_reads("read-back");
    }
    options.frame_rate_hz = read_step(config, "frame-rate-hz", frame_rates);
    options.dead_time = read_step(config, "dead-time", dead_times);
    options.rext_ohms = config.integer("rext-ohms", least_rext_ohms, most_rext_ohms, 0);
    options.current_microamps = read_microamps(config, options.rext_ohms);
    return options;
}

std::unique_ptr<Driver> make(const ChipOptions& options, const Hookup& hookup) {
    return std::make_unique<Aip33092>(shift_wire(hookup, Aip33092::timing, hookup.lines[clock_pin]),
                                      options, hookup.lit);
}

}  // namespace

constexpr ChipSpec aip33092_row{
    .chip = Chip::aip33092,
    .name = "aip33092",
    .pins = {{{"scl", driven_low}, {"sda", driven_low}}},
    .shared_by = SharedBy::address,
    .default_khz = 500,
    .takes_spi = true,
    .kind = Kind::matrix,
    .modes = modes,
    .levels = 256,
    .ram_bits = ram_bits,
    .settings = settings,
    .read_settings = read_settings,
    .make_driver = make,
};

}  // namespace aipled
