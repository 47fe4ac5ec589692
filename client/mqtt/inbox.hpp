#pragma once

#include <deque>
#include <map>
#include <set>
#include <string>

#include "client/mqtt/home_assistant.hpp"
#include "system/throttle.hpp"

namespace aipled::client::mqtt {

/// Decides which commands are obeyed and when, and tells the network of those that fail.
class Inbox {
public:
    Inbox(EventLoop& loop, const Settings& settings, Session& session, Outbox& outbox,
          Broker& broker, HomeAssistant& home_assistant);

    /// Anything under aipled/NAME/, for the board or one of its groups.
    void take(const Publication& publication);
    /// Before the retained messages of a new connection come, the board's own first.
    void on_connect() { own_subjects_.clear(); }
    void on_displays();

private:
    void obey(const Topic& topic, const Publication& publication);
    void defer(const Publication& publication);
    Outbox::Outcome outcome_of(const std::string& topic);
    void report(const std::string& topic, const std::string& cause);

    const Settings& settings_;
    Session& session_;
    Outbox& outbox_;
    Broker& broker_;
    HomeAssistant& home_assistant_;

    /// Each display that the daemon has had. The outbox hears of no other.
    std::set<std::string> known_;
    /// For other displays: the newest on each topic, oldest first.
    std::deque<Publication> deferred_;
    /// The hash of the last payload on each topic.
    std::map<std::string, std::size_t> heard_;
    /// What the board's own retained commands are about.
    std::set<std::string> own_subjects_;

    Nanos errors_paid_at_{};
    unsigned skipped_errors_ = 0;
    std::string last_error_;
    Throttle error_log_;
};

}  // namespace aipled::client::mqtt
