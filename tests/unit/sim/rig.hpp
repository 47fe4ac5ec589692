#pragma once

#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "sim/board.hpp"
#include "virtual_clock.hpp"

namespace aipled::sim {

using namespace std::chrono_literals;
using Bytes = std::vector<std::uint8_t>;

/// Reading it takes no time, so that an edge can be put exactly on a limit.
class ExactClock : public VirtualClock {
public:
    Nanos now() override { return cpu_time(); }
};

struct Edge {
    Line line;
    bool level;
    Nanos time;

    bool operator==(const Edge&) const = default;
};

struct Recorder : EdgeSink {
    void edge(Line line, bool level, Nanos time) override { edges.push_back({line, level, time}); }

    std::vector<Edge> edges;
};

/// One chip, with each pin on the line of its number, and a host that makes edges by hand.
struct Rig {
    explicit Rig(Chip chip, unsigned address = 0) : board(clock, lines_of(chip), &trace) {
        board.fit(chip, {clock_pin, data_pin, select_pin, read_clock_pin}, address);
    }

    static std::vector<LineSetup> lines_of(Chip chip) {
        std::vector<LineSetup> lines;
        for (const PinSpec& pin : spec_of(chip).pins) {
            lines.push_back(pin.setup);
        }
        return lines;
    }

    void wait(Nanos duration) { clock.wait_until(clock.now() + duration); }

    void set(Line line, bool level, Nanos then_wait = 0ns) {
        pins->set(line, level);
        wait(then_wait);
    }

    /// Leaves the clock high.
    void bit(bool level, Nanos low = 500ns, Nanos high = 500ns) {
        pins->write(mask_of(clock_pin) | mask_of(data_pin), level ? mask_of(data_pin) : 0);
        wait(low);
        set(clock_pin, true, high);
    }

    /// Zeros and ones in wire order; anything else is for the reader.
    void bits(std::string_view pattern) {
        for (const char symbol : pattern) {
            if (symbol == '0' || symbol == '1') {
                bit(symbol == '1');
            }
        }
    }

    void lsb_first(std::uint8_t byte) {
        for (int place = 0; place < 8; ++place) {
            bit((byte >> place & 1) != 0);
        }
    }

    void msb_first(unsigned value, int count = 8) {
        for (int place = count - 1; place >= 0; --place) {
            bit((value >> place & 1) != 0);
        }
    }

    View view(std::size_t chip = 0) { return board.view(chip); }

    Bytes image(std::size_t size, std::size_t chip = 0) {
        const Image all = view(chip).image;
        return {all.begin(), all.begin() + size};
    }

    /// The last breach, or nothing if there has been none since the last call.
    std::string breach() {
        const View seen = view();
        const bool fresh = seen.breaches != breaches_reported;
        breaches_reported = seen.breaches;
        return fresh ? std::string(seen.last_breach) : "";
    }

    ExactClock clock;
    Recorder trace;
    Board board;
    std::unique_ptr<Pins> pins = board.open_pins();
    std::uint64_t breaches_reported = 0;
};

/// Fails at its end if there was a breach that the test did not ask about.
struct ModelTest : testing::Test, Rig {
    using Rig::Rig;

    void TearDown() override { EXPECT_EQ(breach(), ""); }
};

}  // namespace aipled::sim
