#include "client/rules/runner.hpp"

#include <fmt/core.h>
#include <systemd/sd-daemon.h>

#include <map>
#include <utility>

#include "client/rules/status.hpp"

namespace aipled::client::rules {
namespace {

using Trigger = Rule::Trigger;

constexpr unsigned report_burst = 10;
constexpr std::chrono::seconds report_interval{1};

}  // namespace

Runner::Runner(const Surroundings& around, RuleFile file)
    : around_(around),
      file_(std::move(file)),
      reporting_(around.loop, report_burst, report_interval, [this] { report(); }),
      clock_(around.loop, [this] { look_at_clock(); }),
      clock_timer_(around.loop, [this] { look_at_clock(); }) {
    for (const Rule& rule : file_.rules) {
        if (rule.trigger == Trigger::at) {
            calendar_.add(rules_.size(), rule.times);
        }
        rules_.emplace_back(around, rule, [this] { reporting_.request(); });
    }
    if (!calendar_.empty()) {
        clock_.trust(file_.trust_clock);
    }
    around_.stage.keep_only(file_);
    reporting_.request();
}

void Runner::on_displays() {
    const bool is_up = around_.session.is_up();
    for (auto rule = rules_.begin(); is_up && rule != rules_.end(); ++rule) {
        rule->check_displays();
    }
    if (is_up && !std::exchange(has_met_daemon_, true)) {
        begin(true);
        // Once more if the daemon came late, as the night's brightness must win over the start's.
        catch_up(calendar_.past());
    }
    if (!std::exchange(has_begun_, true)) {
        begin(false);
        look_at_clock();
    }
}

/// A greeting would be lost if it were sent before there is a daemon.
void Runner::begin(bool needing_daemon) {
    const Nanos start = real_clock().now();
    for (RunningRule& running : rules_) {
        const Rule& rule = running.rule();
        if (rule.steps.empty() == needing_daemon) {
            continue;
        }
        if (rule.trigger == Trigger::start) {
            running.fire();
        } else if (rule.trigger == Trigger::every) {
            running.fire_from(start);
        }
    }
}

void Runner::on_signal(const Signal& signal) {
    if (signal.member == "Key") {
        const KeyEvent event = key_event_of(signal);
        for (RunningRule& running : rules_) {
            if (running.rule().trigger == Trigger::key) {
                running.hear_key(event);
            }
        }
    } else if (signal.member == "TimerEnded") {
        for (RunningRule& running : rules_) {
            const Rule& rule = running.rule();
            if (rule.trigger == Trigger::timer_ended && rule.display == display_at(signal.path) &&
                rule.subject == signal.arguments.item(0).text) {
                running.fire();
            }
        }
    }
}

void Runner::look_at_clock() {
    if (!has_begun_ || calendar_.empty()) {
        return;
    }
    const Moment now = clock_.now();
    const Calendar::News news = calendar_.look(now);
    clock_timer_.set(now.steady + news.wait);
    for (RunningRule& running : rules_) {
        if (running.rule().trigger == Trigger::at) {
            running.health().set("clock",
                                 now.wall_is_set
                                     ? ""
                                     : "the rule waits for the clock to be set; if nothing will "
                                       "set it, put trust-clock = true above the first rule");
        }
    }
    catch_up(news.missed);
    for (const std::size_t index : news.due) {
        rules_[index].fire();
    }
}

/// Sends only the last word on each setting, so that the night sees no flash of the day.
void Runner::catch_up(std::span<const std::size_t> past) {
    struct Latest {
        RunningRule* rule = nullptr;
        const Step* step = nullptr;
        Action action;
    };
    std::map<std::pair<std::string, std::string>, Latest> settings;
    for (const std::size_t index : past) {
        for (const Step& step : rules_[index].rule().steps) {
            if (const auto action = step.setting_at_once()) {
                const auto& property = std::get<std::string>(action->pieces.at(1));
                settings[{step.display(), property}] = {&rules_[index], &step, *action};
            }
        }
    }
    for (auto& [setting, latest] : settings) {
        latest.rule->perform(*latest.step, std::move(latest.action));
    }
}

void Runner::report() {
    Status status{file_.path, file_.fingerprint};
    std::size_t failing = 0;
    for (RunningRule& running : rules_) {
        const std::vector<std::string> failures = running.health().failures();
        status.failures.insert(status.failures.end(), failures.begin(), failures.end());
        failing += failures.empty() ? 0 : 1;
    }
    sd_notify(0, fmt::format("STATUS=Rules: {}, failing: {}", rules_.size(), failing).c_str());
    write_status(status);
}

}  // namespace aipled::client::rules
