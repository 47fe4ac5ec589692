#pragma once

#include <systemd/sd-bus.h>

#include "content/request.hpp"
#include "layout/layout.hpp"
#include "system/handle.hpp"

namespace aipled {

/// A method call, whose arguments are read in order. sd-bus has checked its signature already.
/// Anything past a limit is refused before it is copied.
class Call {
public:
    explicit Call(sd_bus_message* message) : message_(message) {}

    sd_bus_message* message() const { return message_; }
    /// The caller's unique name.
    std::string sender() const;

    template <typename Value>
    Value read(char type) {
        Value value{};
        check(sd_bus_message_read_basic(message_, type, &value), "cannot read the call");
        return value;
    }
    std::string read_text();
    Frame read_frame();
    std::chrono::milliseconds read_duration();
    AnimationRequest read_animation();
    std::vector<Led> read_leds();
    Options read_options();

private:
    /// Returns false at the end of the array around it.
    bool enter(char type, const char* contents);
    void leave();
    OptionValue read_option(std::string_view name);

    sd_bus_message* message_;
};

}  // namespace aipled
