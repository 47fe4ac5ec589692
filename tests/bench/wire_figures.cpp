#include <dlfcn.h>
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
constexpr unsigned baseline_frames = 11;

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

/// The usual way: the last frame's edges again, a call and a usleep(1) each, at normal priority.
double baseline_us(Run& run) {
    const std::vector<Recording::Write> frame = run.recording.writes;
    std::vector<Nanos> times;
    for (unsigned round = 0; round < baseline_frames; ++round) {
        run.recording.writes.clear();
        for (const Recording::Write& write : frame) {
            for (Line line = 0; line < pin_count; ++line) {
                if ((write.lines & mask_of(line)) != 0) {
                    run.recording.write(mask_of(line), write.levels);
                    usleep(1);
                }
            }
        }
        times.push_back(run.span());
    }
    return percentile(times, 50);
}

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
    if (subject.chip != Chip::aip1652) {
        const double usual = baseline_us(run);
        row("  against the baseline", fmt::format("{:.0f} x", usual / ours), ">= 20 x",
            usual >= 20 * ours, fmt::format("baseline {:.0f} us", usual));
    }
    row("  one digit or pixel", fmt::format("{} clocks", clocks_for_one.value_or(0)),
        fmt::format("{}", subject.fewest_clocks), clocks_for_one == subject.fewest_clocks);
}

}  // namespace

void measure_frames(const RealPins& pins) {
    heading(fmt::format("Full frame, first edge to last, median of {}; both sides on {}", frames,
                        pins.offsets.empty() ? "a port that only records its edges"
                        : pins.by_registers  ? "gpiomem"
                                             : "libgpiod"));
    for (const Subject& subject : subjects) {
        measure(subject, pins);
    }
}

void measure_system_calls() {
    const auto count =
        reinterpret_cast<std::uint64_t (*)()>(dlsym(RTLD_DEFAULT, "standin_gpio_ioctls"));
    if (count == nullptr) {
        throw std::runtime_error("libstandin.so is not preloaded; run scripts/bench");
    }
    heading("System calls a written bit through libgpiod, less one for each change of the data");
    for (const Subject& subject : subjects) {
        if (subject.chip == Chip::aip1652) {
            continue;
        }
        Run run(subject, {{1, 2, 3}});
        run.scramble();
        const std::uint64_t before = count();
        const std::uint64_t clocks = run.send().value_or(0);
        const std::uint64_t calls = count() - before;
        const auto edges_of = [&](Pin pin) -> std::uint64_t {
            return std::count_if(
                run.recording.writes.begin(), run.recording.writes.end(),
                [&](const auto& write) { return (write.lines & mask_of(pin)) != 0; });
        };
        // Neither a select, nor the reads of an ACK and a stop, belong to a written bit.
        const std::uint64_t others = edges_of(select_pin) + run.recording.reads;
        const double each = static_cast<double>(calls - edges_of(data_pin) - others) / clocks;
        row(subject.name, fmt::format("{:.2f}", each), "<= 2", each <= 2,
            fmt::format("{} calls for {} clocks, {} data changes, {} selects and reads", calls,
                        clocks, edges_of(data_pin), others));
    }
}

}  // namespace aipled::bench
