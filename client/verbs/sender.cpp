#include "client/verbs/sender.hpp"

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
    }
    // Before the layer shows, since whoever sees it may interrupt us at once.
    if (call.has("tie") && !call.has("wait")) {
        succeed_when_interrupted();
        daemon_.bus().signal_when_removed(display_.path);
    }
}

void Sender::send(const Action& action) {
    last_ = action.fitted(display_);
    sent_ = std::chrono::steady_clock::now();
    daemon_.bus().call(last_->message(daemon_.bus(), display_));
}

void Sender::send_again() {
    if (const auto left = ttl_left()) {
        (*last_->options)["ttl"] = std::max(*left, std::chrono::milliseconds{1});
    }
    daemon_.bus().call(last_->message(daemon_.bus(), display_));
}

bool Sender::has_expired() const {
    const auto left = ttl_left();
    return left && left->count() <= 0;
}

int Sender::finish() {
    if (!call_.has("tie")) {
        daemon_.sync(display_);
        return exit_success;
    }
    // Leaving now would take the layer along, which is to show when the chip is back.
    through_outages([] {});
    while (true) {
        daemon_.bus().wait();
        check_display();
    }
}

void Sender::check_display() {
    // A display whose pins have changed is back at once, with its layers.
    Message question = daemon_.bus().method(display_.path, display_interface, "GetLayers");
    question.leave_daemon_stopped();
    try {
        daemon_.bus().call(question);
    } catch (const BusError& error) {
        if (error.cause != BusError::Cause::no_daemon) {
            throw;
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

int run_action(const Invocation& call) {
    const Action action = call.verb->work.act(call);
    Sender sender{call};
    sender.send(action);
    return sender.finish();
}

}  // namespace aipled::client
