#include "client/rules/stage.hpp"

#include <algorithm>
#include <set>

namespace aipled::client::rules {
namespace {

using namespace std::chrono_literals;
using std::chrono::milliseconds;

bool is(const Action& action, std::string_view member) {
    return action.member == member;
}

void ignore(const std::string& /*error*/) {}

}  // namespace

void Stage::perform(const Step& step, Action action, Outbox::Outcome outcome) {
    if (!step.layer().empty()) {
        authors_[{step.display(), step.layer()}] = step.line();
        stale_.erase({step.display(), step.layer()});
    }
    post(step.display(), std::move(action), std::move(outcome));
}

void Stage::post(const std::string& display, Action action, Outbox::Outcome outcome) {
    const Place place{display, layer_of(action)};
    if (is(action, "ShowTimer") || is(action, "ControlTimer")) {
        outcome = [this, place, action, tell = std::move(outcome)](const std::string& error) {
            if (error.empty()) {
                follow_countdown(place, action);
            }
            tell(error);
        };
    } else {
        countdowns_.erase(place);
    }
    outbox_.post(display, std::move(action), std::move(outcome));
}

void Stage::take_away(const Step& step) {
    const Place place{step.display(), step.layer()};
    if (const auto author = authors_.find(place);
        author != authors_.end() && author->second == step.line()) {
        clear(place);
    }
}

void Stage::keep_only(const RuleFile& file) {
    auto unwanted = authors_;
    for (const Rule& rule : file.rules) {
        for (const Step& step : rule.steps) {
            const auto author = unwanted.find({step.display(), step.layer()});
            if (author != unwanted.end() && author->second == step.line()) {
                unwanted.erase(author);
            }
        }
    }
    for (const auto& [place, line] : unwanted) {
        clear(place);
    }
}

void Stage::clear(const Place& place) {
    authors_.erase(place);
    stale_.insert(place);
    post(place.first, {"Clear", {}, Arguments{{"layer", place.second}}},
         [this, place](const std::string& error) {
             if (error.empty()) {
                 stale_.erase(place);
             }
         });
}

void Stage::on_displays(const std::set<std::string>& fresh) {
    outbox_.on_displays(fresh);
    for (const Place& place : std::set{stale_}) {
        if (fresh.contains(place.first)) {
            clear(place);
        }
    }
    for (const auto& [place, countdown] : std::map{countdowns_}) {
        if (fresh.contains(place.first)) {
            bring_back(place, countdown);
        }
    }
}

void Stage::on_signal(const Signal& signal) {
    outbox_.on_signal(signal);
    if (signal.member != "LayerChanged") {
        return;
    }
    const Place place{display_at(signal.path), signal.arguments.item(0).text};
    const std::string& change = signal.arguments.item(1).text;
    const bool is_ours = signal.arguments.item(2).text == session_.bus().unique_name();
    if (change == "shown" && !is_ours) {
        authors_.erase(place);
    }
    const auto countdown = countdowns_.find(place);
    if (countdown == countdowns_.end() || (change == "shown" && is_ours)) {
        return;
    }
    if (change == "finished") {
        // It may yet be given more time.
        countdown->second.has_ended = true;
    } else {
        countdowns_.erase(countdown);
    }
}

void Stage::follow_countdown(const Place& place, const Action& sent) {
    const Nanos now = real_clock().now();
    if (is(sent, "ShowTimer")) {
        countdowns_.erase(place);
        // The daemon cannot be told where to count up from.
        if (sent.options && !sent.options->contains("up")) {
            countdowns_[place] = {sent, now, std::get<milliseconds>(sent.pieces.at(0)), now};
        }
        return;
    }
    const auto found = countdowns_.find(place);
    if (found == countdowns_.end()) {
        return;
    }
    Countdown& countdown = found->second;
    const auto& control = std::get<std::string>(sent.pieces.at(0));
    const bool ran = countdown.running_since.has_value();
    const Nanos left = countdown.left - (now - countdown.running_since.value_or(now));
    countdown.left = (countdown.has_ended ? 0ns : std::max(left, 0ns)) +
                     std::get<milliseconds>(sent.pieces.at(1));
    countdown.has_ended = countdown.has_ended && countdown.left == 0ns;
    const bool runs = control == "add" ? ran : control == "toggle" ? !ran : control == "resume";
    countdown.running_since = runs || countdown.has_ended ? std::optional{now} : std::nullopt;
}

void Stage::bring_back(const Place& place, Countdown countdown) {
    const Nanos now = real_clock().now();
    Action& show = countdown.action;
    bool is_over = countdown.has_ended;
    if (show.options && show.options->contains("ttl")) {
        auto& ttl = std::get<milliseconds>(show.options->at("ttl"));
        ttl -= std::chrono::floor<milliseconds>(now - countdown.shown);
        is_over |= ttl <= 0ms;
    }
    if (is_over) {
        countdowns_.erase(place);
        return;
    }
    // One that ran out meanwhile ends now, so that it still rings.
    const Nanos left = countdown.left - (now - countdown.running_since.value_or(now));
    show.pieces.at(0) = std::max(std::chrono::ceil<milliseconds>(left), 1ms);
    post(place.first, std::move(show), ignore);
    if (!countdown.running_since) {
        post(place.first,
             {"ControlTimer", {std::string{"pause"}, 0ms}, Arguments{{"layer", place.second}}},
             ignore);
    }
}

}  // namespace aipled::client::rules
