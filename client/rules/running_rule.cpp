#include "client/rules/running_rule.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "text/letter_case.hpp"
#include "text/printable.hpp"

namespace aipled::client::rules {

RunningRule::RunningRule(const Surroundings& around, const Rule& rule,
                         std::function<void()> on_health)
    : around_(around),
      rule_(rule),
      health_(std::make_shared<Health>(around.loop, rule.place, std::move(on_health))),
      period_timer_(around.loop, [this] { fire_from(tick_); }) {
    if (rule.has_source()) {
        source_.emplace(
            around.loop, around.children, around.files, rule,
            [this](const auto& value, const auto& failure) { take_value(value, failure); });
    }
    if (!rule.run.empty()) {
        run_.emplace(around.loop, around.children, rule.run, rule.timeout, nullptr,
                     [this](const std::string& failure) {
                         health_->set("run", failure);
                         run_next();
                     });
    }
}

void RunningRule::fire() {
    if (source_) {
        source_->read();
    } else {
        act("");
    }
}

void RunningRule::fire_from(Nanos start) {
    tick_ = start + ((real_clock().now() - start) / rule_.period + 1) * rule_.period;
    period_timer_.set(tick_);
    fire();
}

void RunningRule::hear_key(const KeyEvent& event) {
    if (event.display != rule_.display || !rule_.events.contains(event.event)) {
        return;
    }
    const DisplayInfo* display = around_.session.find(rule_.display);
    if (display != nullptr && is_its_key(*display, event.key, event.name)) {
        fire();
        health_->set("key", "");
    }
}

/// A name wins over a number, as the key that is labelled "1" may be any.
bool RunningRule::is_its_key(const DisplayInfo& display, std::int64_t number,
                             const std::string& name) const {
    const auto& names = display.key_names;
    return lower_case(name) == lower_case(rule_.subject) ||
           (std::to_string(number) == rule_.subject &&
            std::find(names.begin(), names.end(), rule_.subject) == names.end());
}

void RunningRule::check_displays() {
    const auto check = [&](const std::string& name) -> const DisplayInfo* {
        try {
            const DisplayInfo& display = find_display(around_.session.displays(), name);
            health_->set("display " + name, "");
            return &display;
        } catch (const Failure& failure) {
            health_->set("display " + name, failure.what());
            return nullptr;
        }
    };
    for (const Step& step : rule_.steps) {
        check(step.display());
    }
    const DisplayInfo* display = rule_.display.empty() ? nullptr : check(rule_.display);
    if (display == nullptr || rule_.trigger != Rule::Trigger::key) {
        return;
    }
    std::int64_t number = 0;
    const auto& names = display->key_names;
    const bool is_there = std::any_of(names.begin(), names.end(), [&](const std::string& name) {
        return is_its_key(*display, ++number, name);
    });
    health_->set("key", is_there ? ""
                                 : fmt::format("display {} has no key {}; {}",
                                               in_quotes(display->name), in_quotes(rule_.subject),
                                               names.empty() ? "it scans none"
                                                             : "\"ledctl keys\" names each one "
                                                               "that you press"));
}

void RunningRule::take_value(const std::string& value, const std::string& failure) {
    health_->set("source", failure);
    if (!value.empty()) {
        act(value);
        return;
    }
    for (const Step& step : rule_.steps) {
        around_.stage.take_away(step);
    }
}

void RunningRule::act(const std::string& value) {
    for (const Step& step : rule_.steps) {
        try {
            perform(step, step.action(value));
        } catch (const UsageError& error) {
            health_->set(step.line(), error.what());
        }
    }
    // A period that comes round while the command is still running is left out.
    if (!run_ || (run_->is_running() && rule_.trigger == Rule::Trigger::every)) {
        return;
    }
    if (waiting_runs_.size() == max_waiting_runs) {
        waiting_runs_.pop_front();
        health_->warn("the rule fires faster than its command ends, so some runs are left out");
    }
    waiting_runs_.push_back(value);
    run_next();
}

void RunningRule::perform(const Step& step, Action action) {
    for (const std::string& warning : action.warnings) {
        health_->warn(warning);
    }
    // A key may well be pressed while there is no timer to pause.
    const bool may_fail = action.member == std::string_view{"ControlTimer"};
    const auto hear = [&session = around_.session, alive = std::weak_ptr{health_}, &step,
                       may_fail](const std::string& error) {
        // The daemon's absence is told once for all rules, and a display's by check_displays.
        const auto health = alive.lock();
        if (!health || (!error.empty() && session.find(step.display()) == nullptr)) {
            return;
        }
        if (may_fail && !error.empty()) {
            health->warn(error);
        } else {
            health->set(step.line(), error);
        }
    };
    around_.stage.perform(step, std::move(action), hear);
}

void RunningRule::run_next() {
    if (run_ && !run_->is_running() && !waiting_runs_.empty()) {
        const std::string value = std::move(waiting_runs_.front());
        waiting_runs_.pop_front();
        run_->start(value);
    }
}

}  // namespace aipled::client::rules
