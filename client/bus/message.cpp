#include "client/bus/message.hpp"

#include <systemd/sd-bus.h>

#include <cstring>

#include "client/errors.hpp"
#include "client/input.hpp"

namespace aipled::client {
namespace {

void check(int result) {
    if (result < 0) {
        throw Failure{std::string{"cannot build the call: "} + std::strerror(-result)};
    }
}

struct AppendOption {
    sd_bus_message* message;
    const char* name;

    template <typename T>
    void append(const char* type, T value) const {
        check(sd_bus_message_append(message, "{sv}", name, type, value));
    }
    void operator()(bool value) const { append("b", int{value}); }
    void operator()(const std::string& value) const { append("s", valid_text(value).c_str()); }
    void operator()(std::int64_t value) const { append("x", value); }
    void operator()(double value) const { append("d", value); }
    void operator()(std::chrono::milliseconds value) const {
        append("t", static_cast<std::uint64_t>(value.count()));
    }
};

}  // namespace

Message::Message(sd_bus_message* message) : message_(message) {}

void Message::leave_daemon_stopped() {
    check(sd_bus_message_set_auto_start(get(), 0));
}

void Message::add(const std::string& text) {
    check(sd_bus_message_append(get(), "s", valid_text(text).c_str()));
}

void Message::add(std::uint32_t number) {
    check(sd_bus_message_append(get(), "u", number));
}

void Message::add(std::int32_t number) {
    check(sd_bus_message_append(get(), "i", number));
}

void Message::add(double number) {
    check(sd_bus_message_append(get(), "d", number));
}

void Message::add(std::chrono::milliseconds duration) {
    check(sd_bus_message_append(get(), "t", static_cast<std::uint64_t>(duration.count())));
}

void Message::add(const Frame& frame) {
    check(sd_bus_message_append_array(get(), SD_BUS_TYPE_BYTE, frame.data(), frame.size()));
}

void Message::add(const std::vector<AnimationRequest::Step>& steps) {
    check(sd_bus_message_open_container(get(), SD_BUS_TYPE_ARRAY, "(ayt)"));
    for (const auto& step : steps) {
        check(sd_bus_message_open_container(get(), SD_BUS_TYPE_STRUCT, "ayt"));
        add(step.frame);
        add(step.duration);
        check(sd_bus_message_close_container(get()));
    }
    check(sd_bus_message_close_container(get()));
}

void Message::add(const std::vector<Led>& leds) {
    check(sd_bus_message_open_container(get(), SD_BUS_TYPE_ARRAY, "(uu)"));
    for (const Led& led : leds) {
        check(sd_bus_message_append(get(), "(uu)", led.grid, led.seg));
    }
    check(sd_bus_message_close_container(get()));
}

void Message::add(const Arguments& options) {
    check(sd_bus_message_open_container(get(), SD_BUS_TYPE_ARRAY, "{sv}"));
    for (const auto& [name, value] : options) {
        std::visit(AppendOption{get(), name.c_str()}, value);
    }
    check(sd_bus_message_close_container(get()));
}

void Message::add(Variant<bool> variant) {
    check(sd_bus_message_append(get(), "v", "b", int{variant.value}));
}

void Message::add(Variant<std::uint32_t> variant) {
    check(sd_bus_message_append(get(), "v", "u", variant.value));
}

}  // namespace aipled::client
