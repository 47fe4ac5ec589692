#pragma once

#include <systemd/sd-bus.h>

#include <deque>
#include <map>
#include <string>

#include "system/event_loop.hpp"

namespace aipled {

/// Lets callers take turns. The bus hands over all calls in one line, so whoever sends many slow
/// ones without waiting for the answers would hold up everybody else. Each caller's own calls, and
/// the news that it has left, keep their order.
class CallQueue {
public:
    CallQueue(EventLoop& loop, sd_bus* bus);

private:
    struct Waiting {
        Handle<sd_bus_message, sd_bus_message_unref> message;
        std::size_t bytes = 0;
    };

    static int filter(sd_bus_message* message, void* self, sd_bus_error* error);
    /// Returns false for a message that is to be handled now.
    bool hold(sd_bus_message* message);
    void serve();
    void handle(sd_bus_message* message);
    void read_ahead(Nanos time, bool more_may_come);

    sd_bus* bus_;
    std::map<std::string, std::deque<Waiting>> callers_;
    /// Whose turns come next.
    std::deque<std::string> turns_;
    std::size_t bytes_ = 0;
    sd_bus_message* released_ = nullptr;
    Deferred server_;
    Handle<sd_bus_slot, sd_bus_slot_unref> filter_;
};

}  // namespace aipled
