#include "client/bus/connection.hpp"

#include <fmt/format.h>
#include <systemd/sd-bus.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <climits>
#include <cstring>
#include <memory>
#include <utility>

#include "text/printable.hpp"

namespace aipled::client {
namespace {

using Cause = BusError::Cause;

constexpr std::string_view owner_changed = "NameOwnerChanged";

struct CallError {
    sd_bus_error error{};

    ~CallError() { sd_bus_error_free(&error); }
    std::string_view name() const { return error.name ? error.name : ""; }
    std::string message() const { return error.message ? error.message : std::string{name()}; }
};

BusError no_bus(const BusAddress& address, int error) {
    if (!address.host.empty()) {
        return {
            Cause::other,
            fmt::format("cannot reach the system bus of {}: {}; check that ssh can log in there, "
                        "and that it has systemd-stdio-bridge",
                        in_quotes(address.host), std::strerror(error))};
    }
    if (address.user) {
        return {Cause::other,
                fmt::format("cannot reach the session bus ({}), so no daemon is running there; set "
                            "DBUS_SESSION_BUS_ADDRESS to the bus of \"aipledd --user\", or start "
                            "both with scripts/demo",
                            error == ENOMEDIUM ? "it has no address" : std::strerror(error))};
    }
    return {Cause::other,
            fmt::format("cannot reach the system bus ({}), so no daemon is running there; start "
                        "both with \"sudo systemctl start dbus aipledd\", or add --user for a "
                        "daemon on the session bus",
                        std::strerror(error))};
}

BusError no_daemon(const BusAddress& address) {
    if (address.user) {
        return {Cause::no_daemon,
                "the daemon is not running on the session bus; start it with \"aipledd --user "
                "--config FILE\", and add --simulate if you have no hardware"};
    }
    return {Cause::no_daemon,
            fmt::format("the daemon is not running on {}; start it with \"sudo systemctl start "
                        "aipledd\", or add --user for one on the session bus",
                        address.host.empty() ? "the system bus" : in_quotes(address.host))};
}

BusError explain(const BusAddress& address, const CallError& failure, int error) {
    const std::string_view name = failure.name();
    if (name.starts_with(bus_name)) {
        return {name == unavailable_error        ? Cause::unavailable
                : name == invalid_argument_error ? Cause::invalid_argument
                : name == limit_exceeded_error   ? Cause::limit_exceeded
                                                 : Cause::other,
                failure.message()};
    }
    if (name == SD_BUS_ERROR_SERVICE_UNKNOWN || name == SD_BUS_ERROR_NAME_HAS_NO_OWNER) {
        return no_daemon(address);
    }
    if (name.starts_with("org.freedesktop.DBus.Error.Spawn") ||
        name.starts_with("org.freedesktop.systemd1") ||
        name == "org.freedesktop.DBus.Error.TimedOut") {
        return {Cause::no_daemon,
                fmt::format("the daemon is not running and did not start ({}); \"ledctl doctor\" "
                            "and \"journalctl -u aipledd\" say why",
                            failure.message())};
    }
    if (name == SD_BUS_ERROR_ACCESS_DENIED) {
        return {Cause::denied,
                "access denied: only root and the group \"aipled\" may do this; join it with "
                "\"sudo usermod -aG aipled $USER\", and log in again"};
    }
    if (name == SD_BUS_ERROR_NO_REPLY || name == SD_BUS_ERROR_TIMEOUT) {
        return {Cause::no_daemon,
                "the daemon did not answer; \"ledctl doctor\" and \"journalctl -u aipledd\" may "
                "say why"};
    }
    if (name == SD_BUS_ERROR_UNKNOWN_OBJECT) {
        return {Cause::other,
                "the display is no longer in the daemon's config; see \"ledctl list\""};
    }
    if (name == SD_BUS_ERROR_DISCONNECTED || error == ENOTCONN || error == EPIPE) {
        return no_bus(address, error);
    }
    return {Cause::other, failure.message()};
}

struct PendingCall {
    const EventLoop& loop;
    const BusAddress& address;
    Connection::OnReply on_reply;
};

int hear_reply(sd_bus_message* reply, void* pending, sd_bus_error* /*error*/) {
    const auto& call = *static_cast<PendingCall*>(pending);
    call.loop.guard([&] {
        CallError failure;
        if (sd_bus_error_copy(&failure.error, sd_bus_message_get_error(reply)) == 0) {
            call.on_reply(read_arguments(reply), nullptr);
        } else {
            const BusError error = explain(call.address, failure, sd_bus_message_get_errno(reply));
            call.on_reply({}, &error);
        }
    });
    return 1;
}

}  // namespace

Connection::Connection(BusAddress address) : address_(std::move(address)) {
    sd_bus* bus = nullptr;
    if (!address_.host.empty()) {
        check(sd_bus_open_system_remote(&bus, address_.host.c_str()));
    } else {
        check(address_.user ? sd_bus_open_user(&bus) : sd_bus_open_system(&bus));
    }
    bus_.reset(bus);
}

Value Connection::call(const Message& message, std::chrono::milliseconds patience) {
    CallError failure;
    sd_bus_message* reply = nullptr;
    const int result =
        sd_bus_call(bus_.get(), message.get(), std::chrono::microseconds{patience}.count(),
                    &failure.error, &reply);
    if (result < 0) {
        throw explain(address_, failure, -result);
    }
    return read_arguments(Message{reply}.get());
}

void Connection::send(const Message& message) {
    check(sd_bus_send(bus_.get(), message.get(), nullptr));
}

void Connection::subscribe(const char* interface, const char* member) {
    add_match(fmt::format("type='signal',sender='{}',interface='{}',member='{}'", bus_name,
                          interface, member));
}

void Connection::signal_when_removed(const std::string& path) {
    add_match(fmt::format("type='signal',sender='{}',member='InterfacesRemoved',arg0path='{}'",
                          bus_name, path));
}

void Connection::fail_when_daemon_stops() {
    watch_daemon();
}

void Connection::signal_when_daemon_starts() {
    outlasts_daemon_ = true;
    watch_daemon();
}

std::optional<Signal> Connection::wait(std::optional<std::chrono::milliseconds> time,
                                       pollfd* other) {
    using Clock = std::chrono::steady_clock;
    const auto deadline = time ? Clock::now() + *time : Clock::time_point::max();
    while (signals_.empty()) {
        if (check(sd_bus_process(bus_.get(), nullptr)) > 0) {
            continue;
        }
        std::array<pollfd, 2> fds{
            {{.fd = check(sd_bus_get_fd(bus_.get())),
              .events = static_cast<short>(check(sd_bus_get_events(bus_.get())))},
             other ? *other : pollfd{.fd = -1}}};
        const auto left = std::chrono::ceil<std::chrono::milliseconds>(deadline - Clock::now());
        const int ready =
            poll(fds.data(), fds.size(),
                 static_cast<int>(std::clamp<std::int64_t>(left.count(), 0, INT_MAX)));
        if (ready > 0 && other && fds[1].revents != 0) {
            other->revents = fds[1].revents;
            return std::nullopt;
        }
        if (ready == 0 && time) {
            return std::nullopt;
        }
    }
    Signal signal = std::move(signals_.front());
    signals_.pop_front();
    const bool is_start = !signal.arguments.item(2).text.empty();
    if (signal.member != owner_changed || (outlasts_daemon_ && is_start)) {
        return signal;
    }
    if (!outlasts_daemon_ && !signal.arguments.item(1).text.empty()) {
        throw BusError{Cause::no_daemon, "the daemon has stopped"};
    }
    return wait(time, other);
}

std::string Connection::unique_name() {
    const char* name = nullptr;
    check(sd_bus_get_unique_name(bus_.get(), &name));
    return name;
}

void Connection::attach(EventLoop& loop, std::function<void(const Signal&)> on_signal) {
    loop_ = &loop;
    on_signal_ = std::move(on_signal);
    check(sd_bus_attach_event(bus_.get(), loop.get(), SD_EVENT_PRIORITY_NORMAL));
    check(sd_bus_set_exit_on_disconnect(bus_.get(), 1));
    check(sd_bus_set_close_on_exit(bus_.get(), 0));
    watch_daemon();
}

Slot Connection::call_later(Message message, std::chrono::milliseconds patience, OnReply on_reply) {
    message.leave_daemon_stopped();
    auto pending =
        std::make_unique<PendingCall>(PendingCall{*loop_, address_, std::move(on_reply)});
    sd_bus_slot* slot = nullptr;
    check(sd_bus_call_async(bus_.get(), &slot, message.get(), hear_reply, pending.get(),
                            std::chrono::microseconds{patience}.count()));
    sd_bus_slot_set_userdata(slot, pending.release());
    sd_bus_slot_set_destroy_callback(slot,
                                     [](void* call) { delete static_cast<PendingCall*>(call); });
    return Slot(slot);
}

int Connection::hear_signal(sd_bus_message* message, void* self, sd_bus_error* /*error*/) {
    // The bus checks the sender of a broadcast against our rule, but passes on anybody's message
    // that is addressed to us.
    if (sd_bus_message_get_destination(message)) {
        return 0;
    }
    auto& connection = *static_cast<Connection*>(self);
    try {
        Signal signal{sd_bus_message_get_path(message), sd_bus_message_get_member(message),
                      read_arguments(message)};
        if (connection.loop_ != nullptr) {
            connection.loop_->guard([&] { connection.on_signal_(signal); });
        } else {
            connection.signals_.push_back(std::move(signal));
        }
    } catch (const std::exception&) {
        return -EBADMSG;
    }
    return 0;
}

Message Connection::new_call(const std::string& path, const char* interface, const char* member) {
    sd_bus_message* message = nullptr;
    check(sd_bus_message_new_method_call(bus_.get(), &message, bus_name, path.c_str(), interface,
                                         member));
    return Message{message};
}

void Connection::add_match(const std::string& rule) {
    check(sd_bus_add_match(bus_.get(), nullptr, rule.c_str(), hear_signal, this));
}

void Connection::watch_daemon() {
    if (!std::exchange(watches_daemon_, true)) {
        add_match(fmt::format("type='signal',sender='org.freedesktop.DBus',member='{}',arg0='{}'",
                              owner_changed, bus_name));
    }
}

int Connection::check(int result) const {
    if (result < 0) {
        throw no_bus(address_, -result);
    }
    return result;
}

}  // namespace aipled::client
