#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <random>

#include "chips/list.hpp"
#include "engine/realtime.hpp"
#include "figures.hpp"
#include "recording.hpp"
#include "table.hpp"

namespace aipled::bench {
namespace {

struct Subject {
    const char* name;
    Chip chip;
    ChipOptions options;
    std::size_t cells;
    std::uint8_t mask;
    /// The shortest legal time from a full frame's first edge to its last, and how it adds up.
    double shortest_us;
    const char* sum;
    /// For the first digit or pixel.
    unsigned fewest_clocks;
};

// n clocks take n - 1 periods from the first rise to the last.
const std::vector<Subject> subjects{
    {"AiP1616", Chip::aip1616, {.grids = 4}, 4, 0x7F, 64.4, "0.4 + 63 + 1 (strobe)", 16},
    {"AiP1651",
     Chip::aip1651,
     {.grids = 4},
     4,
     0x7F,
     55.3,
     "(0.5 + 9 + 0.1) + 0.1 + (0.5 + 45 + 0.1)",
     29},
    {"AiP1652", Chip::aip1652, {.grids = 5}, 5, 0xFF, 3333.3, "64 bits / 19200", 22},
    {"AiP1632C 32x8", Chip::aip1632c, {.grids = 8}, 64, 0xF, 265.8, "0.2 + 0.5 + 265 + 0.1", 14},
    {"AiP1632C 24x16", Chip::aip1632c, {.grids = 16}, 96, 0xF, 393.8, "0.2 + 0.5 + 393 + 0.1", 14},
    {"AiP33092", Chip::aip33092, {.grids = 9}, 144, 0x7F, 1231.3, "1231 + 0.26", 1232},
    {"TM1637",
     Chip::tm1637,
     {.grids = 6},
     6,
     0xFF,
     145.3,
     "(0.5 + 2 x 9 + 0.1) + 0.1 + (0.5 + 2 x 63 + 0.1)",
     29},
    {"TM1638", Chip::tm1638, {.grids = 8}, 16, 0x03, 136.4, "0.4 + 135 + 1 (strobe)", 16},
    {"TM1640",
     Chip::tm1640,
     {.grids = 16},
     16,
     0xFF,
     145.3,
     "(0.5 + 8 + 0.1) + 0.1 + (0.5 + 136 + 0.1)",
     26},
    {"AiP650 at 1 MHz",
     Chip::aip650,
     {.grids = 4},
     4,
     0xFF,
     73.5,
     "4 x (0.2 + 18 + 0.1) + 3 x 0.1",
     19},
};

constexpr unsigned frames = 201;

std::unique_ptr<Pins> open_real(const RealPins& pins, const Wiring& wiring) {
    if (pins.offsets.empty()) {
        return nullptr;
    }
    std::vector<LineRequest> lines;
    lines.reserve(wiring.setups.size());
    for (const LineSetup& setup : wiring.setups) {
        lines.push_back({{pins.offsets.at(lines.size())}, setup});
    }
    return (pins.by_registers ? open_gpiomem : open_gpiod)(lines);
}

/// One driver at its highest speed, with its first picture shown.
struct Run {
    Run(const Subject& of, const RealPins& pins)
        : subject(of),
          wiring(subject.chip),
          real(open_real(pins, wiring)),
          recording(wiring, real.get()),
          judge(subject.chip, wiring),
          driver(make_driver(
              subject.chip, subject.options,
              {real_clock(), recording, wiring.lines, spec_of(subject.chip).most_khz})) {
        send();
    }

    /// Changes every digit or address.
    void scramble() {
        for (std::size_t cell = 0; cell < subject.cells; ++cell) {
            image[cell] = (image[cell] + 1 + random() % subject.mask) & subject.mask;
        }
    }

    /// Returns the clocks that the model counted, or nothing if a late bit made it send again.
    std::optional<std::uint64_t> send() {
        recording.writes.clear();
        recording.reads = 0;
        driver->show(image, 100);
        driver->latch();
        const sim::View before = std::exchange(view, judge.replay(recording.writes));
        if (driver->take_counts().resends > 0) {
            return std::nullopt;
        }
        faults += view.breaches - before.breaches + (view.image == image ? 0 : 1);
        return view.clocks - before.clocks;
    }

    Nanos span() const { return recording.writes.back().time - recording.writes.front().time; }

    const Subject& subject;
    Wiring wiring;
    std::unique_ptr<Pins> real;
    Recording recording;
    Judge judge;
    std::unique_ptr<Driver> driver;
    std::minstd_rand random{1};
    Image image{};
    sim::View view;
    std::uint64_t faults = 0;
};

void measure(const Subject& subject, const RealPins& pins) {
    Run run(subject, pins);
    std::vector<Nanos> times;
    std::optional<std::uint64_t> clocks_for_one;
    {
        const RealtimeThread thread("bench", Priority::deadlines, [&] {
            for (unsigned frame = 0; frame < frames && !clocks_for_one; ++frame) {
                run.image[0] ^= 1;
                clocks_for_one = run.send();
            }
            for (unsigned frame = 0; frame < frames; ++frame) {
                run.scramble();
                if (run.send()) {
                    times.push_back(run.span());
                }
                usleep(2000);
            }
        });
    }
    if (times.empty()) {
        row(subject.name, "-", "<= 1.10 x", false, "no frame went out in time");
        return;
    }
    const double ours = percentile(times, 50);
    row(subject.name, fmt::format("{:.3f} x", ours / subject.shortest_us), "<= 1.10 x",
        ours <= 1.10 * subject.shortest_us && run.faults == 0,
        fmt::format("{:.1f} us; shortest {} = {} us; {} breaches", ours, subject.sum,
                    subject.shortest_us, run.faults));
    row("  one digit or pixel", fmt::format("{} clocks", clocks_for_one.value_or(0)),
        fmt::format("{}", subject.fewest_clocks), clocks_for_one == subject.fewest_clocks);
}

}  // namespace

void measure_frames(const RealPins& pins) {
    heading(fmt::format("Full frame, first edge to last, median of {}; on {}", frames,
                        pins.offsets.empty() ? "a port that only records its edges"
                        : pins.by_registers  ? "gpiomem"
                                             : "libgpiod"));
    for (const Subject& subject : subjects) {
        measure(subject, pins);
    }
}

}  // namespace aipled::bench
