// The daemon through the real libgpiod, on a stand-in whose calls take as long as a board's.
#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <random>

#include "chips/driver.hpp"
#include "engine/plan.hpp"
#include "engine/realtime.hpp"
#include "figures.hpp"
#include "ports/gpio_controller.hpp"
#include "recording.hpp"
#include "session.hpp"
#include "slow_board.hpp"
#include "table.hpp"

namespace aipled::bench {
namespace {

using namespace std::chrono_literals;

constexpr unsigned frame_count = 21;

/// What a frame asks of the wire.
struct Demand {
    unsigned clocks = 0;
    /// Clock and data count as one where they may change in either order. An ACK is read.
    unsigned calls = 0;
};

/// A display's driver on pins that only record, which tells the edges of the frames that the daemon
/// is sent.
class Frames {
public:
    explicit Frames(const std::string& config)
        : display_(parse_config(config, "bench.toml").displays.at(0)),
          tile_(display_.tiles.at(0)),
          wiring_(tile_.chip),
          recording_(wiring_, nullptr),
          driver_(make_driver(tile_.chip, tile_.options,
                              {real_clock(), recording_, wiring_.lines, tile_.speed_khz})),
          frame_(display_.layout.surface().width * display_.layout.surface().height) {
        send();
    }

    const Wiring& wiring() const { return wiring_; }
    const std::vector<Recording::Write>& writes() const { return recording_.writes; }

    /// A frame in which each digit, and each four pixels, differ from the last.
    const Frame& next() {
        const Surface& surface = display_.layout.surface();
        for (std::size_t cell = 0; cell < frame_.size(); ++cell) {
            if (surface.kind == Kind::segment || surface.levels > 2) {
                frame_[cell] = (frame_[cell] + 1 + random_() % 0x7f) & 0x7f;
            } else if (cell / surface.width % 4 == 0 || random_() % 2 == 0) {
                frame_[cell] ^= 0xff;
            }
        }
        send();
        return frame_;
    }

    Demand demand() const {
        Demand demand{.calls = static_cast<unsigned>(writes().size() + recording_.reads)};
        for (const Recording::Write& write : writes()) {
            demand.clocks += (write.lines & write.levels & mask_of(clock_pin)) != 0 ? 1 : 0;
        }
        return demand;
    }

private:
    void send() {
        std::array<Image, 1> images{};
        display_.layout.write({frame_}, images);
        recording_.writes.clear();
        recording_.reads = 0;
        driver_->show(images[0], 100);
        driver_->latch();
    }

    DisplayConfig display_;
    const TileConfig& tile_;
    Wiring wiring_;
    Recording recording_;
    std::unique_ptr<Driver> driver_;
    Frame frame_;
    std::minstd_rand random_{1};
};

struct Result {
    double microseconds = 0;
    std::uint64_t breaches = 0;
};

/// The fastest plain driver: a call for each edge and each data bit, no waits and no look at an
/// ACK.
Result run_baseline(const SlowBoard& board, const std::string& config) {
    Frames source(config);
    const auto controller = GpioController::open("/dev/gpiochip0");
    std::vector<std::unique_ptr<GpioLines>> lines;
    for (unsigned offset = 0; offset < source.wiring().setups.size(); ++offset) {
        lines.push_back(controller->request({&offset, 1}, source.wiring().setups[offset], true));
    }
    const auto play = [&] {
        bool has_data = false;
        for (const Recording::Write& write : source.writes()) {
            const bool rises = (write.lines & write.levels & mask_of(clock_pin)) != 0;
            if (rises && !has_data) {
                lines[data_pin]->set(write.levels >> data_pin & 1);
            }
            for (Line line = 0; line < lines.size(); ++line) {
                if ((write.lines & mask_of(line)) != 0) {
                    lines[line]->set(write.levels >> line & 1);
                }
            }
            has_data = !rises && (has_data || (write.lines & mask_of(data_pin)) != 0);
        }
    };
    std::vector<Nanos> times;
    {
        const RealtimeThread thread("bench", Priority::frames, [&] {
            play();
            for (unsigned frame = 0; frame < frame_count; ++frame) {
                source.next();
                usleep(10'000);
                board.look(getpid());
                play();
                times.push_back(board.look(getpid()).span);
            }
        });
    }
    return {percentile(times, 50), board.look(getpid()).breaches};
}

/// Also gives the limit: the longer of the clocks at `khz` and the calls, for the median frame.
Result run_daemon(const SlowBoard& board, const std::string& config, unsigned khz, double& limit) {
    Frames source(config);
    const Session session = board.start(config);
    std::vector<Nanos> times;
    std::vector<Nanos> limits;
    for (unsigned frame = 0; frame < frame_count; ++frame) {
        const auto show = session.show_frame("d", source.next());
        const Demand demand = source.demand();
        limits.push_back(std::max(Nanos(1ms) * (demand.clocks - 1) / khz,
                                  board.call_time() * (demand.calls - 1)));
        // The real-time budget has earned the last frame's time by then.
        usleep(10'000 + 2 * limits.back() / 1us);
        board.look(session.process());
        session.call(show);
        session.call(session.message("d", "io.aipled1.Display", "Sync"));
        times.push_back(board.look(session.process()).span);
    }
    limit = percentile(limits, 50);
    return {percentile(times, 50), board.look(session.process()).breaches};
}

void measure_chip(SlowBoard& board, const ChipSpec& spec, std::string_view setting) {
    const std::string config = board.fit(spec) + std::string(setting) + '\n' +
                               (spec.keys.count() > 0 ? "scan-keys = false\n" : "");
    const std::string fastest = config + fmt::format("speed-khz = {}\n", spec.most_khz);
    const Result baseline = run_baseline(board, fastest);
    Frames sample(config);
    sample.next();
    const Demand demand = sample.demand();
    const bool port_limits_default =
        spec.default_khz != spec.most_khz &&
        board.call_time() * demand.calls >= Nanos(1ms) * demand.clocks / spec.default_khz;
    for (const bool by_default : {false, true}) {
        if (by_default && !port_limits_default) {
            break;
        }
        double limit = 0;
        const Result ours = run_daemon(board, by_default ? config : fastest, spec.most_khz, limit);
        row(by_default ? "  by default" : fmt::format("{} {}", spec.name, setting),
            fmt::format("{:.3f} x", ours.microseconds / limit), "<= 1.15 x",
            ours.microseconds <= std::min(1.15 * limit, baseline.microseconds) &&
                ours.breaches == 0,
            fmt::format("{:.0f} us, {} breaches; limit {:.0f} us; baseline {:.0f} us, {} breaches",
                        ours.microseconds, ours.breaches, limit, baseline.microseconds,
                        baseline.breaches));
    }
}

double percent_of_a_core(const Session& session) {
    // Halfway between two refreshes, and four periods long.
    usleep(750'000);
    constexpr auto time = 6s;
    const Nanos before = session.cpu_time();
    sleep(time.count());
    return 100.0 * (session.cpu_time() - before) / time;
}

const ChipSpec& chip_named(std::string_view name) {
    return *std::find_if(all_chips().begin(), all_chips().end(),
                         [&](const ChipSpec& spec) { return spec.name == name; });
}

void measure_key_scan(SlowBoard& board) {
    const Session session = board.start(board.fit(chip_named("aip1651")));
    const double cpu = percent_of_a_core(session);
    row("aip1651, idle, with keys", fmt::format("{:.2f} %", cpu), "<= 3.5 %", cpu <= 3.5,
        "of a core");

    unsigned presses = 0;
    const auto count = [](sd_bus_message* signal, void* total, sd_bus_error*) {
        const char* event = "";
        sd_bus_message_read(signal, "uss", nullptr, nullptr, &event);
        *static_cast<unsigned*>(total) += event == std::string_view("press") ? 1 : 0;
        return 0;
    };
    check(sd_bus_match_signal(session.bus(), nullptr, nullptr, nullptr, "io.aipled1.Keypad", "Key",
                              count, &presses),
          "cannot hear keys");
    constexpr unsigned taps = 1000;
    std::minstd_rand random(1);
    for (unsigned tap = 0; tap < taps; ++tap) {
        board.look(session.process(),
                   fmt::format(R"({{"press": "d", "key": {}, "hold-ms": 60}})", 1 + tap % 7));
        usleep(100'000 + random() % 40'000);
        while (sd_bus_process(session.bus(), nullptr) > 0) {
        }
    }
    row("  60 ms taps heard", fmt::format("{}", presses), fmt::format("{}", taps), presses == taps);
}

void measure_scrolling(SlowBoard& board) {
    const Session session = board.start(board.fit(chip_named("aip33092")));
    const auto show = session.message("d", "io.aipled1.Display", "ShowText");
    check(sd_bus_message_append(show.get(), "sa{sv}", "The quick brown fox jumps over the lazy dog",
                                0),
          "text");
    session.call(show);
    const double cpu = percent_of_a_core(session);
    row("aip33092, scrolling", fmt::format("{:.2f} %", cpu), "<= 9 %", cpu <= 9, "of a core");
}

}  // namespace

void measure_slow_calls(const std::filesystem::path& aipledd, const std::filesystem::path& folder) {
    for (const Nanos call_time : {1200ns, 16'000ns}) {
        SlowBoard board(aipledd, folder, call_time);
        heading(fmt::format(
            "The daemon through libgpiod at {:.2f} us a call; full frames, median of {}",
            board.call_time() / 1.0us, frame_count));
        for (const ChipSpec& spec : all_chips()) {
            if (spec.default_khz == 0) {
                continue;
            }
            measure_chip(board, spec, "");
            for (const Mode& mode : spec.modes) {
                if (spec.kind == Kind::matrix && !mode.setting.empty()) {
                    measure_chip(board, spec, mode.setting);
                }
            }
        }
        if (call_time < 10us) {
            measure_scrolling(board);
        } else {
            measure_key_scan(board);
        }
    }
}

}  // namespace aipled::bench
