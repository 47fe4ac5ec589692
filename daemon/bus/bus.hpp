#pragma once

#include <span>

#include "daemon/bus/call.hpp"
#include "daemon/bus/call_queue.hpp"
#include "dbus/names.hpp"
#include "system/event_loop.hpp"

namespace aipled {

using Slot = Handle<sd_bus_slot, sd_bus_slot_unref>;

/// The daemon's connection.
class Bus {
public:
    /// Ends the loop if the connection is lost.
    Bus(EventLoop& loop, bool user);

    sd_bus* get() const { return bus_.get(); }
    void take_name();
    Slot add_interface(const std::string& path, const char* interface, const sd_bus_vtable* members,
                       void* object);

    /// Told the name of each connection that leaves the bus, after its last call.
    std::function<void(std::string_view)> on_departure;

private:
    Handle<sd_bus, sd_bus_flush_close_unref> bus_;
    std::optional<CallQueue> calls_;
};

/// The name that the bus says has left it; null for any other message.
const char* departure_in(sd_bus_message* message);

/// A message that is being put together.
class Message {
public:
    explicit Message(sd_bus_message* message) : message_(message) {}

    template <typename... Values>
    void append(const char* signature, Values... values) {
        check(sd_bus_message_append(message_, signature, values...), "cannot make a reply");
    }
    void append(std::span<const std::uint8_t> bytes);
    /// Whatever `fill` appends goes inside a container.
    void nest(char type, const char* contents, const std::function<void()>& fill);
    /// Each of these appends an entry of an a{sv}.
    template <typename Value>
    void entry(const char* key, const char* type, Value value) {
        append("{sv}", key, type, value);
    }
    void entry(const char* key, std::span<const std::uint8_t> bytes);

private:
    sd_bus_message* message_;
};

/// Replies with whatever `fill` appends.
void reply(const Call& call, const std::function<void(Message)>& fill = {});

/// A call that is answered later. Copies share it.
class LateReply {
public:
    explicit LateReply(const Call& call)
        : call_(sd_bus_message_ref(call.message()), sd_bus_message_unref) {}

    void succeed() const;
    void fail_unavailable(const std::string& reason) const;

private:
    std::shared_ptr<sd_bus_message> call_;
};

/// Runs `action`, and turns an exception into the D-Bus error that names its cause.
int guarded(sd_bus_error* error, const std::function<void()>& action);

// These fit plain functions on an `Object` into an sd-bus table.

template <typename Object, void (*handle)(Object&, Call&)>
int method_of(sd_bus_message* message, void* object, sd_bus_error* error) {
    Call call(message);
    return guarded(error, [&] { handle(*static_cast<Object*>(object), call); });
}

template <typename Object, void (*get)(Object&, Message)>
int getter_of(sd_bus* /*bus*/, const char* /*path*/, const char* /*interface*/,
              const char* /*property*/, sd_bus_message* reply, void* object, sd_bus_error* error) {
    return guarded(error, [&] { get(*static_cast<Object*>(object), Message(reply)); });
}

template <typename Object, void (*set)(Object&, Call&)>
int setter_of(sd_bus* /*bus*/, const char* /*path*/, const char* /*interface*/,
              const char* /*property*/, sd_bus_message* value, void* object, sd_bus_error* error) {
    return method_of<Object, set>(value, object, error);
}

/// The bus policy decides who may call; without this flag sd-bus would allow only root.
inline constexpr std::uint64_t by_policy = SD_BUS_VTABLE_UNPRIVILEGED;
inline constexpr std::uint64_t constant = SD_BUS_VTABLE_PROPERTY_CONST;
inline constexpr std::uint64_t signalled = SD_BUS_VTABLE_PROPERTY_EMITS_CHANGE;

}  // namespace aipled
