#include "trace/vcd.hpp"

#include <algorithm>
#include <cinttypes>
#include <map>
#include <queue>

namespace aipled {
namespace {

struct Signal {
    std::string code;
    bool level;
};

/// Codes are numbers in letters, which no reader mistakes for a time or a keyword.
std::string code_of(std::size_t number) {
    std::string code;
    do {
        code += static_cast<char>('A' + number % 26);
        number /= 26;
    } while (number > 0);
    return code;
}

void write_level(std::FILE* out, const Signal& signal) {
    std::fprintf(out, "%d%s\n", signal.level ? 1 : 0, signal.code.c_str());
}

/// A name that comes again after a reload is the same signal.
std::map<std::string, Signal> write_header(std::FILE* out, std::span<const Recording> recordings) {
    std::map<std::string, Signal> signals;
    std::fputs("$timescale 1 ns $end\n$scope module aipled $end\n", out);
    for (const Recording& recording : recordings) {
        for (const TracedLine& line : recording.lines) {
            for (const std::string& name : line.signals) {
                const Signal signal{code_of(signals.size()), line.idle_high};
                if (signals.emplace(name, signal).second) {
                    std::fprintf(out, "$var wire 1 %s %s $end\n", signal.code.c_str(),
                                 name.c_str());
                }
            }
        }
    }
    std::fputs("$upscope $end\n$enddefinitions $end\n#0\n", out);
    for (const auto& [name, signal] : signals) {
        write_level(out, signal);
    }
    return signals;
}

}  // namespace

void write_vcd(std::FILE* out, std::span<const Recording> recordings, Nanos start, Nanos end) {
    std::fprintf(out, "$comment time 0 is CLOCK_MONOTONIC %" PRId64 " ns $end\n", start.count());
    std::map<std::string, Signal> signals = write_header(out, recordings);

    using Head = std::pair<TracedEdge, const Recording*>;
    const auto later = [](const Head& one, const Head& other) {
        return one.first.time > other.first.time;
    };
    std::priority_queue<Head, std::vector<Head>, decltype(later)> heads(later);
    const auto read_next = [&](const Recording& recording) {
        TracedEdge edge{};
        if (std::fread(&edge, sizeof edge, 1, recording.edges) == 1) {
            heads.emplace(edge, &recording);
        }
    };
    for (const Recording& recording : recordings) {
        std::rewind(recording.edges);
        read_next(recording);
    }

    std::uint64_t time = 0;
    while (!heads.empty()) {
        const auto [edge, recording] = heads.top();
        heads.pop();
        read_next(*recording);
        for (const std::string& name : recording->lines[edge.line].signals) {
            Signal& signal = signals.at(name);
            if (signal.level == (edge.level != 0)) {
                continue;
            }
            if (edge.time > time) {
                time = edge.time;
                std::fprintf(out, "#%" PRIu64 "\n", time);
            }
            signal.level = !signal.level;
            write_level(out, signal);
        }
    }
    std::fprintf(out, "#%" PRIu64 "\n", std::max<std::uint64_t>((end - start).count(), time + 1));
}

}  // namespace aipled
