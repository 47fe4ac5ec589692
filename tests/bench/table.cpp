#include "table.hpp"

#include <fmt/core.h>
#include <algorithm>

namespace aipled::bench {

void heading(const std::string& text) {
    fmt::print("\n{}\n", text);
    std::fflush(stdout);
}

void row(const std::string& name, const std::string& figure, const std::string& goal, bool met,
         const std::string& detail) {
    fmt::print("  {:<24} {:>11}  {:<12} {:<7}{}\n", name, figure, goal,
               goal.empty() ? ""
               : met        ? "met"
                            : "MISSED",
               detail);
    std::fflush(stdout);
}

double percentile(std::vector<Nanos> times, unsigned percent) {
    std::sort(times.begin(), times.end());
    const Nanos time = times.at((times.size() * percent + 99) / 100 - 1);
    return std::chrono::duration<double, std::micro>(time).count();
}

}  // namespace aipled::bench
