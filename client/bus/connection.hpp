#pragma once

#include <poll.h>

#include <chrono>
#include <deque>
#include <functional>
#include <optional>
#include <string>

#include "client/bus/message.hpp"
#include "client/bus/value.hpp"
#include "client/errors.hpp"
#include "dbus/names.hpp"
#include "system/event_loop.hpp"

namespace aipled::client {

/// A call that failed. The message says why and what to do.
struct BusError : Failure {
    enum class Cause {
        no_daemon,
        denied,
        /// The content is kept, but the chip cannot be reached.
        unavailable,
        invalid_argument,
        limit_exceeded,
        other,
    };

    BusError(Cause why, const std::string& message) : Failure(message), cause(why) {}

    Cause cause;
};

using Slot = Handle<sd_bus_slot, sd_bus_slot_unref>;

struct Signal {
    std::string path;
    std::string member;
    Value arguments;
};

/// The way to the daemon. Everything here throws BusError.
class Connection {
public:
    static constexpr std::chrono::milliseconds usual_patience{20'000};

    explicit Connection(BusAddress address);
    Connection(const Connection&) = delete;
    Connection& operator=(const Connection&) = delete;

    template <typename... Types>
    Message method(const std::string& path, const char* interface, const char* member,
                   const Types&... arguments) {
        Message message = new_call(path, interface, member);
        (message.add(arguments), ...);
        return message;
    }

    /// Returns the reply's arguments.
    Value call(const Message& message, std::chrono::milliseconds patience = usual_patience);
    /// Does not wait, and asks for no reply.
    void send(const Message& message);

    /// From now on `wait` gives this signal of any daemon that has the name, now or later.
    void subscribe(const char* interface, const char* member);
    /// From now on `wait` gives a signal when this object leaves the bus.
    void signal_when_removed(const std::string& path);
    /// From now on `wait` throws when the daemon leaves the bus.
    void fail_when_daemon_stops();
    /// From now on `wait` outlasts the daemon instead, and gives a signal when one takes the name.
    void signal_when_daemon_starts();

    /// Gives the next signal, or nothing once the time is up or `other` has events.
    std::optional<Signal> wait(std::optional<std::chrono::milliseconds> time = {},
                               pollfd* other = nullptr);

    std::string unique_name();
    /// For what is not about the daemon.
    sd_bus* get() const { return bus_.get(); }

    /// From now on `loop` does the waiting, gives each signal to `on_signal`, and ends with a
    /// failure if the bus goes. The daemon's coming and going is the signal NameOwnerChanged.
    void attach(EventLoop& loop, std::function<void(const Signal&)> on_signal);
    /// Given the reply's arguments, or else `error`.
    using OnReply = std::function<void(const Value& reply, const BusError* error)>;
    /// Needs `attach`. It does not start a stopped daemon, and dropping the slot drops the reply.
    [[nodiscard]] Slot call_later(Message message, std::chrono::milliseconds patience,
                                  OnReply on_reply);

private:
    static int hear_signal(sd_bus_message* message, void* self, sd_bus_error* error);
    Message new_call(const std::string& path, const char* interface, const char* member);
    void add_match(const std::string& rule);
    void watch_daemon();
    int check(int result) const;

    BusAddress address_;
    bool watches_daemon_ = false;
    bool outlasts_daemon_ = false;
    EventLoop* loop_ = nullptr;
    std::function<void(const Signal&)> on_signal_;
    std::deque<Signal> signals_;
    Handle<sd_bus, sd_bus_close_unref> bus_;
};

}  // namespace aipled::client
