#pragma once

#include <deque>
#include <span>

#include "client/rules/running_rule.hpp"
#include "system/wall_clock.hpp"

namespace aipled::client::rules {

/// The rules of one reading of the file, and their triggers.
class Runner {
public:
    Runner(const Surroundings& around, RuleFile file);

    /// To be called from the session's callbacks of the same names. The rules begin with the first
    /// `on_displays`, which says whether there is a daemon.
    void on_displays();
    void on_signal(const Signal& signal);

private:
    void begin(bool needing_daemon);
    void look_at_clock();
    void catch_up(std::span<const std::size_t> past);
    void report();

    Surroundings around_;
    RuleFile file_;
    Throttle reporting_;
    std::deque<RunningRule> rules_;
    Calendar calendar_;
    WallClock clock_;
    Timer clock_timer_;
    bool has_begun_ = false;
    bool has_met_daemon_ = false;
};

}  // namespace aipled::client::rules
