#pragma once

#include <systemd/sd-bus.h>

#include <span>
#include <string>

#include "client/verb.hpp"
#include "content/request.hpp"
#include "layout/layout.hpp"
#include "system/handle.hpp"

namespace aipled::client {

/// A method call that is being built. Each `add` appends one argument, and throws Failure.
class Message {
public:
    /// Takes over the caller's reference.
    explicit Message(sd_bus_message* message);

    sd_bus_message* get() const { return message_.get(); }

    /// Keeps the bus from starting the daemon for this call.
    void leave_daemon_stopped();

    /// s, with a placeholder for whatever is not valid text
    void add(const std::string& text);
    /// u
    void add(std::uint32_t number);
    /// i
    void add(std::int32_t number);
    /// d
    void add(double number);
    /// t
    void add(std::chrono::milliseconds duration);
    /// ay
    void add(const Frame& frame);
    /// a(ayt)
    void add(const std::vector<AnimationRequest::Step>& steps);
    /// a(uu)
    void add(const std::vector<Led>& leds);
    /// a{sv}
    void add(const Arguments& options);

    /// A variant of exactly this type, as a property needs it.
    template <typename T>
    struct Variant {
        T value;
    };
    void add(Variant<bool> variant);
    void add(Variant<std::uint32_t> variant);

private:
    Handle<sd_bus_message, sd_bus_message_unref> message_;
};

}  // namespace aipled::client
