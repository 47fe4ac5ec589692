#pragma once

#include <chrono>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>

#include "client/live/outbox.hpp"
#include "client/rules/rule_file.hpp"

namespace aipled::client::rules {

/// What the rules have put on the displays. It outlasts a reload, and brings their countdowns back
/// after the daemon restarts, as the outbox does their other content.
class Stage {
public:
    explicit Stage(Session& session) : session_(session), outbox_(session) {}

    void perform(const Step& step, Action action, Outbox::Outcome outcome);
    /// Removes the step's layer, unless something else has been shown in it since.
    void take_away(const Step& step);
    /// Removes what no step of this file would have shown.
    void keep_only(const RuleFile& file);

    /// To be called from the session's callbacks of the same names.
    void on_displays(const std::set<std::string>& fresh);
    void on_signal(const Signal& signal);

private:
    /// A display and a layer.
    using Place = std::pair<std::string, std::string>;

    struct Countdown {
        Action action;
        Nanos shown{};
        /// What was left when it was last started or paused.
        Nanos left{};
        std::optional<Nanos> running_since;
        bool has_ended = false;
    };

    void post(const std::string& display, Action action, Outbox::Outcome outcome);
    void clear(const Place& place);
    void follow_countdown(const Place& place, const Action& sent);
    void bring_back(const Place& place, Countdown countdown);

    Session& session_;
    Outbox outbox_;
    /// The line of the step that each layer is from.
    std::map<Place, std::string> authors_;
    /// Layers whose removal has not been answered. A daemon that only hung still has them.
    std::set<Place> stale_;
    std::map<Place, Countdown> countdowns_;
};

}  // namespace aipled::client::rules
