#pragma once

#include <cstdio>
#include <string>
#include <vector>

#include "ports/port.hpp"

namespace aipled {

struct TracedLine {
    /// A shared line has a name for each display on it.
    std::vector<std::string> signals;
    bool idle_high = true;

    bool operator==(const TracedLine&) const = default;
};

/// Nanoseconds since the trace began, which 57 bits hold for four years.
struct TracedEdge {
    std::uint64_t time : 57;
    std::uint64_t line : 6;
    std::uint64_t level : 1;
};

/// One port's lines, and a file of its edges in the order of their times.
struct Recording {
    std::vector<TracedLine> lines;
    std::FILE* edges;
};

/// Merges the recordings into one value change dump from `start` to `end`.
void write_vcd(std::FILE* out, std::span<const Recording> recordings, Nanos start, Nanos end);

}  // namespace aipled
