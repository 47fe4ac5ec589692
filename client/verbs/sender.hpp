#pragma once

#include <functional>

#include "client/verbs/action.hpp"

namespace aipled::client {

/// Sends actions to the display that a command line names, and waits as its flags say.
class Sender {
public:
    explicit Sender(const Invocation& call);

    Daemon& daemon() { return daemon_; }
    const DisplayInfo& display() const { return display_; }

    void send(const Action& action);
    bool has_sent() const { return last_.has_value(); }
    /// Repeats the last `send` for what is left of its --ttl.
    void send_again();
    /// Whether --ttl has passed since the last `send`.
    bool has_expired() const;

    /// Waits until it is on the wire, and with --tie until an interruption.
    int finish();

    /// Throws if the display has left the config, as against going with the daemon.
    void check_display();

    /// Shows one item of a stream, which outlasts an absent chip and a restart of the daemon. The
    /// user hears of each outage once.
    void through_outages(const std::function<void()>& step);
    /// Fails if the stream's last item is not on the wire.
    int finish_stream();

private:
    std::optional<std::chrono::milliseconds> ttl_left() const;

    Daemon daemon_;
    const Invocation& call_;
    DisplayInfo display_;
    std::optional<Action> last_;
    std::chrono::steady_clock::time_point sent_;
    std::optional<BusError::Cause> outage_;
};

}  // namespace aipled::client
