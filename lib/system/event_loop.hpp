#pragma once

#include <systemd/sd-event.h>

#include <functional>
#include <optional>
#include <string>

#include "ports/clock.hpp"
#include "system/handle.hpp"

namespace aipled {

/// A program's one loop. Everything in the daemon but the wire runs on it.
class EventLoop {
public:
    using Report = std::function<void(const std::string& error)>;

    /// `report` hears what an action has thrown, safe to print.
    explicit EventLoop(Report report);

    sd_event* get() const { return event_.get(); }
    /// Returns the status that `exit` was given.
    int run() { return check(sd_event_loop(get()), "the event loop failed"); }
    void exit(int status) { sd_event_exit(get(), status); }
    /// Runs an action for a C library's callback, which no exception may leave.
    void guard(const std::function<void()>& action) const;

private:
    Report report_;
    Handle<sd_event, sd_event_unref> event_;
};

/// Runs an action on the loop for as long as it lives.
class EventSource {
public:
    using Action = std::function<void()>;

    EventSource(const EventSource&) = delete;
    EventSource& operator=(const EventSource&) = delete;

protected:
    EventSource(EventLoop& loop, Action action) : loop_(loop), action_(std::move(action)) {}
    ~EventSource() = default;

    template <typename... Details>
    static int fire(sd_event_source* /*source*/, Details... /*details*/, void* self) {
        return static_cast<EventSource*>(self)->act();
    }

    Handle<sd_event_source, sd_event_source_disable_unref> source_;

private:
    int act();

    EventLoop& loop_;
    Action action_;
};

/// Fires once each time that it is set.
class Timer : public EventSource {
public:
    Timer(EventLoop& loop, Action action);

    /// On the monotonic clock; nothing cancels it.
    void set(std::optional<Nanos> moment);
    void set_after(Nanos delay) { set(real_clock().now() + delay); }
    bool is_set() const;
};

/// Fires at each turn of the loop while it is enabled.
class Deferred : public EventSource {
public:
    Deferred(EventLoop& loop, Action action);

    void enable(bool enabled);
};

/// Fires while a descriptor can be read.
class InputWatch : public EventSource {
public:
    InputWatch(EventLoop& loop, int descriptor, Action action);
};

/// Blocks the signal, so make it before any thread, which then inherits that.
class SignalWatch : public EventSource {
public:
    SignalWatch(EventLoop& loop, int signal, Action action);
};

}  // namespace aipled
