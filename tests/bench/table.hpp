#pragma once

#include <string>
#include <vector>

#include "ports/clock.hpp"

namespace aipled::bench {

void heading(const std::string& text);
/// `goal` is as people read it, or empty for none, and `met` is whether the figure reaches it.
void row(const std::string& name, const std::string& figure, const std::string& goal, bool met,
         const std::string& detail = "");

/// In microseconds.
double percentile(std::vector<Nanos> times, unsigned percent);

}  // namespace aipled::bench
