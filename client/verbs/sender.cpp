#include "client/verbs/sender.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "client/output.hpp"
#include "client/signals.hpp"
#include "client/verbs/run.hpp"

namespace aipled::client {

Sender::Sender(const Invocation& call)
    : daemon_(call.bus), call_(call), display_(daemon_.display(call.operands[0])) {
    if (call.has("tie") || call.has("wait")) {
        daemon_.bus().fail_when_daemon_stops();
        daemon_.bus().signal_when_removed(display_.path);
    }
    if (call.has("wait")) {
        daemon_.bus().subscribe(display_interface, "LayerChanged");
    }
    // Before the layer shows, since whoever sees it may interrupt us at once.
    if (call.has("tie") && !call.has("wait")) {
        succeed_when_interrupted();
    }
}

void Sender::send(const Action& action) {
    const bool is_first = !last_;
    last_ = action.fitted(display_);
    sent_ = std::chrono::steady_clock::now();
    daemon_.bus().call(last_->message(daemon_.bus(), display_));
    warn(last_->warnings);
    // The daemon's warnings are about the flags, which a pipe does not change.
    if (const auto layer = is_first && last_->shows_content() ? own_layer() : std::nullopt;
        layer && layer->has("warning")) {
        complain((*layer)["warning"].text);
    }
}

/// Of a pipe's bad lines in a row, only the first.
void Sender::warn(const std::vector<std::string>& warnings) {
    if (!std::exchange(has_warned_, !warnings.empty())) {
        std::for_each(warnings.begin(), warnings.end(), complain);
    }
}

std::optional<Value> Sender::own_layer() {
    const std::string us = daemon_.bus().unique_name();
    for (LayerEntry& layer : daemon_.layers({&display_, 1})) {
        if (layer.fields["owner"].text == us) {
            return std::move(layer.fields);
        }
    }
    return std::nullopt;
}

void Sender::send_again() {
    if (const auto left = ttl_left()) {
        (*last_->options)["ttl"] = std::max(*left, std::chrono::milliseconds{1});
    }
    daemon_.bus().call(last_->message(daemon_.bus(), display_));
}

bool Sender::should_show() const {
    const auto left = ttl_left();
    return last_ && !last_->options->contains("once") && (!left || left->count() > 0);
}

int Sender::finish() {
    if (!call_.has("tie") && !call_.has("wait")) {
        daemon_.sync(display_);
        return exit_success;
    }
    // Leaving now would take the layer along, which is to show when the chip is back.
    through_outages([] {});
    if (call_.has("wait")) {
        wait_for_finish();
        return exit_success;
    }
    while (true) {
        daemon_.bus().wait();
        check_display();
    }
}

void Sender::wait_for_finish() {
    if (const auto layer = own_layer(); layer && !layer->has("time-left")) {
        return;
    }
    const bool is_timer = call_.verb->name == "timer";
    std::optional<std::string> ours;
    while (true) {
        const Signal signal = *daemon_.bus().wait();
        const std::string& layer = signal.arguments.item(0).text;
        const std::string& change = signal.arguments.item(1).text;
        if (signal.member != "LayerChanged") {
            check_display();
        } else if (change == "shown" &&
                   signal.arguments.item(2).text == daemon_.bus().unique_name()) {
            ours = layer;
        } else if (signal.path != display_.path || layer != ours) {
            continue;
        } else if (change == "finished") {
            return;
        } else if (change == "expired") {
            throw Failure{is_timer
                              ? "the timer's --ttl ran out before it ended; make that at least "
                                "its DURATION"
                              : "the --ttl ran out before all had been shown"};
        } else {
            throw Failure{
                fmt::format("the {} was replaced or removed before it ended; give it a "
                            "--layer of its own",
                            is_timer ? "timer" : "layer")};
        }
    }
}

void Sender::through_outages(const std::function<void()>& step) {
    try {
        step();
        daemon_.sync(display_);
        outage_.reset();
    } catch (const BusError& error) {
        if (error.cause != BusError::Cause::unavailable &&
            error.cause != BusError::Cause::no_daemon) {
            throw;
        }
        if (!std::exchange(outage_, error.cause)) {
            complain(error.what());
        }
    }
}

int Sender::finish_stream() {
    // The daemon has kept the item, and the chip may be back since.
    if (outage_ == BusError::Cause::unavailable &&
        daemon_.display(display_.name).health != "absent") {
        through_outages([] {});
    }
    return outage_ ? exit_failure : exit_success;
}

std::optional<std::chrono::milliseconds> Sender::ttl_left() const {
    using std::chrono::milliseconds;
    const auto ttl = call_.flag<milliseconds>("ttl");
    if (!ttl) {
        return std::nullopt;
    }
    const auto age = std::chrono::floor<milliseconds>(std::chrono::steady_clock::now() - sent_);
    return *ttl - age;
}

int run_action(const Invocation& given) {
    Invocation call = given;
    if (call.has("wait") && call.verb->name != "timer") {
        // What is to be waited for must have an end.
        call.flags.emplace("repeat", std::int64_t{1});
        if (call.flag<std::int64_t>("repeat") == 0) {
            throw UsageError{"--wait would never return with --repeat 0"};
        }
    }
    const Action action = call.verb->work.act(call);
    Sender sender{call};
    if (call.has("wait") && call.verb->name == "text" && !call.has("once")) {
        // The very text that shows already would carry on, or stay at its end.
        Action endless = action;
        endless.options->erase("repeat");
        sender.send(endless);
    }
    sender.send(action);
    return sender.finish();
}

}  // namespace aipled::client
