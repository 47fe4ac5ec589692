#pragma once

#include <string>
#include <vector>

#include "chips/catalog.hpp"

namespace aipled {

/// Reads a chip's lines as a logic analyser would. Each reading takes what has come since the last,
/// with " | " between transfers.
class Wiretap final : public EdgeSink {
public:
    struct Edge {
        Line line;
        bool level;
        Nanos time;
    };

    explicit Wiretap(bool rests_high) { levels_.fill(rests_high); }
    void edge(Line line, bool level, Nanos time) override { edges.push_back({line, level, time}); }

    /// The bits under each low select.
    std::string bits();
    /// The same as bytes, LSB first.
    std::string strobed_bytes();
    /// Between start and stop, LSB first, with a ninth clock.
    std::string acked_bytes();
    /// The same, MSB first.
    std::string i2c_bytes();
    /// Between start and stop, LSB first, with no ninth clock.
    std::string framed_bytes();
    /// MSB first, with no select.
    std::string streamed_bytes();
    /// On line 0, at 19200 baud; a wrong parity or stop bit gives "??".
    std::string uart_bytes();

    std::vector<Edge> edges;

private:
    std::vector<std::string> transfers(bool by_start_and_stop);

    std::array<bool, 8> levels_{};
};

/// `text` without its spaces, except around "|".
std::string packed(std::string_view text);

}  // namespace aipled
