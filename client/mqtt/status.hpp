#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "client/bus/connection.hpp"

namespace aipled::client::mqtt {

/// Writes one harmless line to standard error, which is the journal under systemd.
void log(std::string_view message);

/// How the bridge is doing.
struct Status {
    bool is_well = false;
    /// "CAUSE; ADVICE" if it is not well.
    std::string text;

    bool operator==(const Status&) const = default;
};

/// Tells the log, systemd and "ledctl doctor" of it.
class StatusBoard {
public:
    explicit StatusBoard(Connection& bus);
    StatusBoard(const StatusBoard&) = delete;
    StatusBoard& operator=(const StatusBoard&) = delete;

    void show(const Status& status);

private:
    Status status_{.text = "it is starting"};
    Slot object_;
};

/// That of the bridge on this bus, if there is one.
std::optional<Status> ask_bridge(Connection& bus);

}  // namespace aipled::client::mqtt
