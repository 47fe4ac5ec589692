#pragma once

#include <atomic>
#include <vector>

#include "sim/model.hpp"

namespace aipled::sim {

/// The copper: works out each line's level from all that drives it, and tells the chips and the
/// trace. It is for one thread at a time, and only `fit` and `inject` allocate.
class Wiring {
public:
    Wiring(std::span<const LineSetup> lines, EdgeSink* trace);

    /// Lets time pass; the other calls happen at that time. A UART or an SPI controller plays its
    /// edges ahead of the clock, so this never goes back, and returns the time that it has reached.
    Nanos advance(Nanos time);

    /// Brings the host back to life, with its lines at their idle levels.
    void restart_host();
    bool host_crashed() const { return host_crashed_; }
    /// Changes `lines` in the order of their numbers. A line that listens goes on listening.
    void write(LineMask lines, LineMask levels);
    void drive(Line line, bool level);
    void listen(Line line);
    /// As the host reads it.
    bool level(Line line) const;

    std::size_t fit(Chip chip, const std::array<std::optional<Line>, pin_count>& lines,
                    unsigned address);
    View view(std::size_t chip);
    void inject(std::size_t chip, Fault fault, unsigned amount);
    KeySchedule& keys(std::size_t chip) { return parts_.at(chip)->socket.keys; }
    Quirks& quirks(std::size_t chip) { return parts_.at(chip)->socket.quirks; }

private:
    struct Part {
        Chip chip{};
        Socket socket;
        /// Null while it is unplugged.
        std::unique_ptr<Model> model;
        std::optional<Line> data_line;
        /// The model's output as the data line last saw it.
        Output output = Output::released;
        bool shorted = false;
        Nanos rise_time{};
    };

    struct Tap {
        Part* part;
        Pin pin;
    };

    struct Wire {
        LineSetup setup;
        Output host = Output::released;
        bool listening = false;
        bool level = true;
        bool pulled_high = true;
        bool contended = false;
        /// When it reaches the level of its pull, if it is in `drifting_`.
        Nanos arrives{};
        /// When the host reads it as high, if it is open drain and rising.
        Nanos looks_high{};
        std::vector<Tap> taps;
    };

    void resolve(Line line);
    void change(Line line);
    void count_contention(Wire& wire, bool contended);
    void check_for_crash();

    EdgeSink* trace_;
    std::vector<Wire> wires_;
    std::vector<std::unique_ptr<Part>> parts_;
    Nanos time_{};
    /// Lines that nobody drives and that have not reached the level of their pull yet.
    LineMask drifting_ = 0;
    bool crash_waits_ = false;
    std::atomic<bool> host_crashed_ = false;
};

}  // namespace aipled::sim
