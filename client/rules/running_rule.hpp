#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "client/bus/keys.hpp"
#include "client/rules/health.hpp"
#include "client/rules/source.hpp"
#include "client/rules/stage.hpp"

namespace aipled::client::rules {

/// What all rules work with, and what outlasts a reload.
struct Surroundings {
    EventLoop& loop;
    Session& session;
    Stage& stage;
    Children& children;
    FileReader& files;
};

/// Gets a rule's value each time that it fires, and does what it says.
class RunningRule {
public:
    RunningRule(const Surroundings& around, const Rule& rule, std::function<void()> on_health);

    const Rule& rule() const { return rule_; }
    Health& health() { return *health_; }

    void fire();
    /// Fires now and then on its period. Rules with the same `start` wake the loop together.
    void fire_from(Nanos start);
    void hear_key(const KeyEvent& event);
    /// Sends this in place of a step's own action.
    void perform(const Step& step, Action action);
    /// Notes a display or a key that the daemon does not have.
    void check_displays();

private:
    void take_value(const std::string& value, const std::string& failure);
    void act(const std::string& value);
    void run_next();
    bool is_its_key(const DisplayInfo& display, std::int64_t number, const std::string& name) const;

    Surroundings around_;
    const Rule& rule_;
    /// The outbox may tell of an action after the rule has gone.
    std::shared_ptr<Health> health_;
    std::optional<Source> source_;
    std::optional<Command> run_;
    std::deque<std::string> waiting_runs_;
    Nanos tick_{};
    Timer period_timer_;
};

}  // namespace aipled::client::rules
