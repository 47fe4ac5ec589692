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
    /// Whether the last `send` should still show. A message has been and gone.
    bool should_show() const;
    /// Repeats the last `send` for what is left of its --ttl.
    void send_again();

    /// Waits until it is on the wire, with --wait until it finishes, and with --tie until an
    /// interruption.
    int finish();

    /// Throws if the display has left the config, as against going with the daemon.
    void check_display() { daemon_.still_serves(display_); }

    /// Shows one item of a stream, which outlasts an absent chip and a restart of the daemon. The
    /// user hears of each outage once.
    void through_outages(const std::function<void()>& step);
    /// Fails if the stream's last item is not on the wire.
    int finish_stream();

private:
    /// The layer that this command has shown, if it is still there.
    std::optional<Value> own_layer();
    void warn(const std::vector<std::string>& warnings);
    void wait_for_finish();
    std::optional<std::chrono::milliseconds> ttl_left() const;

    Daemon daemon_;
    const Invocation& call_;
    DisplayInfo display_;
    std::optional<Action> last_;
    bool has_warned_ = false;
    std::chrono::steady_clock::time_point sent_;
    std::optional<BusError::Cause> outage_;
};

}  // namespace aipled::client
