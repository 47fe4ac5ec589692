#pragma once

#include <chrono>
#include <filesystem>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "client/rules/calendar.hpp"
#include "client/rules/limits.hpp"
#include "client/rules/step.hpp"

namespace aipled::client::rules {

inline constexpr const char* default_rule_file = "/etc/aipled/rules.toml";

/// "FILE:LINE: cause", or why the file cannot be read.
struct RuleFileError : Failure {
    using Failure::Failure;
};

struct Rule {
    enum class Trigger { start, every, at, key, timer_ended };

    /// FILE:LINE.
    std::string place;
    Trigger trigger = Trigger::start;
    std::chrono::milliseconds period{};
    TimesOfDay times;
    /// The display of the trigger, and its key or layer.
    std::string display;
    std::string subject;
    std::set<std::string> events{"press"};

    /// The source of its value: one of these, or none.
    std::filesystem::path file;
    std::string command;

    /// What it does: one of these.
    std::vector<Step> steps;
    std::string run;

    std::chrono::milliseconds timeout = usual_timeout;

    bool has_source() const { return !file.empty() || !command.empty(); }
    /// Whether its command is kept running, and each line fires it.
    bool follows_command() const { return trigger == Trigger::start && !command.empty(); }
};

struct RuleFile {
    /// Absolute. Paths and commands start from its folder.
    std::filesystem::path path;
    /// Tells whether the file has changed.
    std::size_t fingerprint = 0;
    bool trust_clock = false;
    std::vector<Rule> rules;
};

/// Throws RuleFileError.
RuleFile load_rules(const std::filesystem::path& file);

}  // namespace aipled::client::rules
