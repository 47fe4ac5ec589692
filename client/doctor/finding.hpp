#pragma once

#include <algorithm>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace aipled::client {

struct Finding {
    enum class Level {
        ok,
        /// It works, but could work better.
        note,
        problem,
    };

    Level level = Level::ok;
    /// A fixed word for scripts.
    std::string check;
    /// Empty if it is about no one display.
    std::string display;
    std::string message;
    /// What to do; empty where all is well.
    std::string advice;

    bool operator==(const Finding&) const = default;
};

using Findings = std::vector<Finding>;

inline std::string_view name_of(Finding::Level level) {
    return level == Finding::Level::ok ? "ok" : level == Finding::Level::note ? "note" : "problem";
}

inline bool has_problem(std::span<const Finding> findings) {
    return std::any_of(findings.begin(), findings.end(), [](const Finding& finding) {
        return finding.level == Finding::Level::problem;
    });
}

}  // namespace aipled::client
