#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <random>
#include <thread>

#include "chips/list.hpp"
#include "engine/realtime.hpp"
#include "figures.hpp"
#include "recording.hpp"
#include "table.hpp"

namespace aipled::bench {
namespace {

constexpr unsigned commands = 10'000;
constexpr double bit_us = 1e6 / 19200;

/// How far from a whole number of bits the low pulses were; they all lie within one byte.
void add_bit_errors(std::span<const Recording::Write> writes, std::vector<Nanos>& errors) {
    for (std::size_t fall = 0; fall + 1 < writes.size(); fall += 2) {
        const double us =
            static_cast<double>((writes[fall + 1].time - writes[fall].time).count()) / 1e3;
        errors.emplace_back(std::lround(std::abs(std::remainder(us, bit_us)) * 1e3));
    }
}

}  // namespace

void measure_soft_uart() {
    const unsigned cores = std::thread::hardware_concurrency();
    heading(fmt::format("Bit-banged UART, {} full frames with all {} cores busy", commands, cores));
    std::vector<std::jthread> load;
    load.reserve(cores);
    for (unsigned core = 0; core < cores; ++core) {
        load.emplace_back([](const std::stop_token& stop) {
            while (!stop.stop_requested()) {
            }
        });
    }

    const Wiring wiring(Chip::aip1652);
    Recording recording(wiring, nullptr);
    Judge judge(Chip::aip1652, wiring);
    const auto driver =
        make_driver(Chip::aip1652, {.grids = 5}, {real_clock(), recording, wiring.lines});
    unsigned right = 0;
    unsigned first_try = 0;
    std::vector<Nanos> errors{Nanos::zero()};
    {
        const RealtimeThread thread("bench", Priority::deadlines, [&] {
            std::minstd_rand random(1);
            Image image{};
            driver->show(image, 100);
            judge.replay(recording.writes);
            driver->take_counts();
            for (unsigned command = 0; command < commands; ++command) {
                std::for_each_n(image.begin(), 5,
                                [&](std::uint8_t& digit) { digit += 1 + random() % 255; });
                recording.writes.clear();
                driver->show(image, 100);
                const sim::View view = judge.replay(recording.writes);
                right += view.lit && view.image == image ? 1 : 0;
                if (driver->take_counts().resends == 0) {
                    ++first_try;
                    add_bit_errors(recording.writes, errors);
                }
            }
        });
    }
    row("ended up right", fmt::format("{}", right), fmt::format("{}", commands), right == commands);
    row("at the first try", fmt::format("{:.2f} %", 100.0 * first_try / commands), "", true);
    row("worst accepted bit error", fmt::format("{:.2f} us", percentile(errors, 100)), "<= 4.9 us",
        percentile(errors, 100) <= 4.9,
        fmt::format("99th percentile {:.2f} us", percentile(errors, 99)));
}

}  // namespace aipled::bench
