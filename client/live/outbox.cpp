#include "client/live/outbox.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "text/letter_case.hpp"

namespace aipled::client {
namespace {

using std::chrono::milliseconds;

std::string layer_subject(const std::string& layer) {
    return "layer " + layer;
}

/// The action with what is left of its time to live; nothing once that is up.
std::optional<Action> aged(Action action, Nanos posted) {
    if (action.options && action.options->contains("ttl")) {
        auto& ttl = std::get<milliseconds>(action.options->at("ttl"));
        const auto age = std::chrono::floor<milliseconds>(real_clock().now() - posted);
        if (ttl.count() > 0 && (ttl -= age).count() <= 0) {
            return std::nullopt;
        }
    }
    return action;
}

}  // namespace

std::string subject_of(const Action& action) {
    const std::string_view member = action.member;
    if (member == "Set") {
        return std::get<std::string>(action.pieces.at(1));
    }
    if (member == "FadeBrightness") {
        return "Brightness";
    }
    // Sent again, a message would come twice, and a timer start anew.
    const bool lasts =
        action.shows_content() && member != "ShowTimer" && !action.options->contains("once");
    return lasts ? layer_subject(layer_of(action)) : "";
}

std::string layer_of(const Action& action) {
    if (!action.options || action.options->contains("all")) {
        return "";
    }
    if (const auto layer = action.options->find("layer"); layer != action.options->end()) {
        return std::get<std::string>(layer->second);
    }
    return action.member == std::string_view{"ShowIndicator"}
               ? "indicator-" + lower_case(std::get<std::string>(action.pieces.at(0)))
               : "main";
}

void Outbox::post(const std::string& display, Action action, Outcome outcome) {
    const std::string name = display_named(display);
    Lane& lane = lanes_[name];
    Item item{std::move(action), std::move(outcome), "", real_clock().now()};
    item.subject = subject_of(item.action);
    const bool clears = item.action.member == std::string_view{"Clear"};
    const std::string layer = layer_of(item.action);
    const auto is_overtaken = [&](const Item& other) {
        return clears ? other.subject.starts_with(layer_subject("")) &&
                            (layer.empty() || other.subject == layer_subject(layer))
                      : !item.subject.empty() && other.subject == item.subject;
    };
    std::erase_if(lane.waiting, is_overtaken);
    const bool is_there = session_.find(name) != nullptr;
    if (clears && !is_there) {
        std::erase_if(lane.shown, is_overtaken);
    }

    // Counted apart, or a flood of events would shut out a layer's newest content.
    const auto is_alike = [&](const Item& other) {
        return other.subject.empty() == item.subject.empty();
    };
    if (static_cast<std::size_t>(
            std::count_if(lane.waiting.begin(), lane.waiting.end(), is_alike)) >= max_waiting) {
        item.outcome(fmt::format("{} commands are waiting for the display, which is the limit",
                                 max_waiting));
        return;
    }
    if (is_there) {
        lane.waiting.push_back(std::move(item));
        send_next(name);
        return;
    }
    const Outcome tell = item.outcome;
    if (!item.subject.empty()) {
        lane.waiting.push_back(std::move(item));
    }
    tell(absence_of(name));
}

void Outbox::on_displays(const std::set<std::string>& fresh) {
    for (auto& [name, lane] : lanes_) {
        if (fresh.contains(name)) {
            for (auto item = lane.shown.rbegin(); item != lane.shown.rend(); ++item) {
                const auto is_newer = [&](const Item& other) {
                    return other.subject == item->subject;
                };
                if (std::none_of(lane.waiting.begin(), lane.waiting.end(), is_newer) &&
                    !(lane.under_way && is_newer(*lane.under_way))) {
                    lane.waiting.push_front(*item);
                }
            }
        }
        send_next(name);
    }
}

void Outbox::on_signal(const Signal& signal) {
    const auto lane = lanes_.find(display_at(signal.path));
    const std::string& change = signal.arguments.item(1).text;
    const bool is_ours = signal.arguments.item(2).text == session_.bus().unique_name();
    // Our own showing and clearing are noted with their replies.
    if (signal.member != "LayerChanged" || lane == lanes_.end() || change == "finished" ||
        (change == "shown" && is_ours)) {
        return;
    }
    const std::string subject = layer_subject(signal.arguments.item(0).text);
    if (change == "shown" || is_ours) {
        std::erase_if(lane->second.shown,
                      [&](const Item& item) { return item.subject == subject; });
    }
}

void Outbox::send_next(const std::string& display) {
    Lane& lane = lanes_[display];
    const DisplayInfo* info = nullptr;
    while (!lane.under_way && !lane.waiting.empty() && (info = session_.find(display)) != nullptr) {
        Item item = std::move(lane.waiting.front());
        lane.waiting.pop_front();
        try {
            if (const auto action = aged(item.action.fitted(*info), item.posted)) {
                const bool picks_layers =
                    is_own_ && action->options && action->options->contains("all");
                lane.reply = session_.bus().call_later(
                    (picks_layers ? Action{"GetLayers"} : *action).message(session_.bus(), *info),
                    Session::patience,
                    [this, display, picks_layers](const Value& reply, const BusError* error) {
                        if (picks_layers) {
                            clear_own(lanes_[display], reply.item(0));
                        }
                        finish(display, error);
                    });
                lane.under_way = std::move(item);
            }
        } catch (const std::runtime_error& error) {
            item.outcome(error.what());
        }
    }
}

void Outbox::clear_own(Lane& lane, const Value& layers) const {
    for (const Value& fields : layers.items) {
        if (const std::string& layer = fields["name"].text; is_own_(layer)) {
            lane.waiting.push_front(
                {{"Clear", {}, Arguments{{"layer", layer}}}, lane.under_way->outcome});
        }
    }
}

void Outbox::finish(const std::string& display, const BusError* error) {
    Lane& lane = lanes_[display];
    Item item = *std::exchange(lane.under_way, std::nullopt);
    const Outcome outcome = item.outcome;
    const auto is_same = [&](const Item& other) { return other.subject == item.subject; };
    if (error == nullptr) {
        const std::string layer = layer_of(item.action);
        const std::string subject = layer_subject(layer);
        if (item.action.shows_content() || item.action.member == std::string_view{"Clear"}) {
            std::erase_if(lane.shown, [&](const Item& other) {
                return layer.empty() || other.subject == subject;
            });
        }
        if (item.subject == subject) {
            lane.shown.push_back(std::move(item));
        }
    } else if (error->cause == BusError::Cause::no_daemon) {
        if (!item.subject.empty() &&
            std::none_of(lane.waiting.begin(), lane.waiting.end(), is_same)) {
            lane.waiting.push_front(std::move(item));
        }
        session_.lose(error->what());
    }
    outcome(error == nullptr ? "" : error->what());
    send_next(display);
}

std::string Outbox::absence_of(const std::string& display) const {
    try {
        if (session_.is_up()) {
            find_display(session_.displays(), display);
        }
        return session_.trouble();
    } catch (const Failure& failure) {
        return failure.what();
    }
}

}  // namespace aipled::client
