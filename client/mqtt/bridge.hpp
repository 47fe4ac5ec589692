#pragma once

#include <optional>
#include <set>
#include <string>

#include "client/mqtt/inbox.hpp"
#include "client/mqtt/status.hpp"

namespace aipled::client::mqtt {

/// Keeps the broker's retained topics in step with the daemon, whichever of the two comes and goes.
///
/// A connection begins by subscribing, and then sends a token to the board's topic `session`. When
/// that comes back, all retained messages have come too, and only then is anything published. The
/// token that was retained there tells whether another board has used the name meanwhile.
class Bridge {
public:
    Bridge(EventLoop& loop, const Settings& settings, const BusAddress& address);

    bool is_connecting() const { return broker_.is_connecting(); }

private:
    void on_broker_change();
    void on_publication(const Publication& publication);
    void on_token(const Publication& publication);
    void recall(const Publication& publication);
    void on_signal(const Signal& signal);
    void catch_up();
    void publish_all();
    void publish_states(const DisplayInfo& display);
    void ping_daemon();
    void show_status();

    const Settings& settings_;
    Session session_;
    Outbox outbox_;
    Broker broker_;
    HomeAssistant home_assistant_;
    Inbox inbox_;
    StatusBoard status_;

    /// The displays of which the broker holds something.
    std::set<std::string> published_;
    bool is_caught_up_ = false;
    bool hears_itself_ = false;
    std::string instance_;
    unsigned connections_ = 0;
    std::string token_;
    /// What was retained when this program first connected.
    std::optional<std::string> first_token_;

    Slot ping_;
    Timer ping_timer_;
    Timer catch_up_timer_;
    /// Runs while another board is taken to have this one's name.
    Timer namesake_timer_;
    Throttle announcing_;
};

}  // namespace aipled::client::mqtt
