#include "daemon/bus/bus.hpp"

#include "config/config.hpp"
#include "text/printable.hpp"

namespace aipled {
namespace {

// One rule serves every caller; a rule for each would run into the bus's limit on rules.
constexpr const char* departures =
    "type='signal',sender='org.freedesktop.DBus',path='/org/freedesktop/DBus',"
    "interface='org.freedesktop.DBus',member='NameOwnerChanged',arg2=''";

void departed(Bus& bus, Call& signal) {
    const char* name = departure_in(signal.message());
    if (name != nullptr && bus.on_departure) {
        bus.on_departure(name);
    }
}

const char* error_name(Refusal::Cause cause) {
    switch (cause) {
        case Refusal::Cause::unknown_option:
            return unknown_option_error;
        case Refusal::Cause::limit_exceeded:
            return limit_exceeded_error;
        case Refusal::Cause::invalid_argument:
            break;
    }
    return invalid_argument_error;
}

}  // namespace

Bus::Bus(EventLoop& loop, bool user) {
    const char* trouble = user ? "cannot reach the session bus; is DBUS_SESSION_BUS_ADDRESS set?"
                               : "cannot reach the system bus; is dbus running?";
    sd_bus* bus = nullptr;
    check(user ? sd_bus_open_user(&bus) : sd_bus_open_system(&bus), trouble);
    bus_.reset(bus);
    check(sd_bus_attach_event(bus, loop.get(), SD_EVENT_PRIORITY_NORMAL), trouble);
    check(sd_bus_set_exit_on_disconnect(bus, 1), trouble);
    // The stop has signals and replies to send after the loop, and keeps the name until it is done.
    check(sd_bus_set_close_on_exit(bus, 0), trouble);
    check(sd_bus_add_object_manager(bus, nullptr, manager_path), trouble);
    check(sd_bus_add_match(bus, nullptr, departures, method_of<Bus, departed>, this), trouble);
    calls_.emplace(loop, bus);
}

const char* departure_in(sd_bus_message* message) {
    // sd-bus cannot check a well-known sender, and anyone may address a signal to us.
    const char* sender = sd_bus_message_get_sender(message);
    const char* name = nullptr;
    if (sd_bus_message_is_signal(message, "org.freedesktop.DBus", "NameOwnerChanged") > 0 &&
        sender != nullptr && sender == std::string_view{"org.freedesktop.DBus"}) {
        sd_bus_message_read_basic(message, 's', &name);
    }
    return name;
}

void Bus::take_name() {
    const int result = sd_bus_request_name(get(), bus_name, 0);
    if (result == -EEXIST) {
        throw std::runtime_error(
            "another aipledd has the name io.aipled1 on this bus; stop it first");
    }
    check(result,
          "cannot take the name io.aipled1; the system bus gives it only to root and the user "
          "aipled, once aipled is installed (--user takes the session bus)");
}

Slot Bus::add_interface(const std::string& path, const char* interface,
                        const sd_bus_vtable* members, void* object) {
    sd_bus_slot* slot = nullptr;
    check(sd_bus_add_object_vtable(get(), &slot, path.c_str(), interface, members, object),
          "cannot put an object on the bus");
    return Slot(slot);
}

void Message::append(std::span<const std::uint8_t> bytes) {
    check(sd_bus_message_append_array(message_, 'y', bytes.data(), bytes.size()),
          "cannot make a reply");
}

void Message::nest(char type, const char* contents, const std::function<void()>& fill) {
    check(sd_bus_message_open_container(message_, type, contents), "cannot make a reply");
    fill();
    check(sd_bus_message_close_container(message_), "cannot make a reply");
}

void Message::entry(const char* key, std::span<const std::uint8_t> bytes) {
    nest('e', "sv", [&] {
        append("s", key);
        nest('v', "ay", [&] { append(bytes); });
    });
}

void reply(const Call& call, const std::function<void(Message)>& fill) {
    if (sd_bus_message_get_expect_reply(call.message()) <= 0) {
        return;
    }
    sd_bus_message* message = nullptr;
    check(sd_bus_message_new_method_return(call.message(), &message), "cannot make a reply");
    const Handle<sd_bus_message, sd_bus_message_unref> owner(message);
    if (fill) {
        fill(Message(message));
    }
    check(sd_bus_send(nullptr, message, nullptr), "cannot send a reply");
}

// If these fail the bus has gone, and there is nobody to tell.

void LateReply::succeed() const {
    sd_bus_reply_method_return(call_.get(), "");
}

void LateReply::fail_unavailable(const std::string& reason) const {
    sd_bus_reply_method_errorf(call_.get(), unavailable_error, "%s", reason.c_str());
}

int guarded(sd_bus_error* error, const std::function<void()>& action) {
    const auto fail = [&](const char* name, const std::exception& cause) {
        return sd_bus_error_set(error, name, printable(cause.what()).c_str());
    };
    try {
        action();
        return 1;
    } catch (const Refusal& refusal) {
        return fail(error_name(refusal.cause), refusal);
    } catch (const ConfigError& mistake) {
        return fail(invalid_config_error, mistake);
    } catch (const std::exception& other) {
        return fail(failed_error, other);
    }
}

}  // namespace aipled
