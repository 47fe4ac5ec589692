// Makes a D-Bus call out of the input, and reads it as the daemon does.

#include <sys/socket.h>

#include <array>
#include <cstring>
#include <string>

#include "daemon/bus/call.hpp"
#include "layers/layer_stack.hpp"
#include "type/fonts.hpp"

namespace aipled {
namespace {

/// A message needs a connection, though nothing is ever sent on it.
sd_bus* idle_bus() {
    static sd_bus* const bus = [] {
        std::array<int, 2> ends{};
        sd_bus* opened = nullptr;
        check(socketpair(AF_UNIX, SOCK_STREAM, 0, ends.data()), "socketpair");
        check(sd_bus_new(&opened), "sd_bus_new");
        check(sd_bus_set_fd(opened, ends[0], ends[0]), "sd_bus_set_fd");
        check(sd_bus_start(opened), "sd_bus_start");
        return opened;
    }();
    return bus;
}

/// Takes up to the next newline.
std::string take_line(std::string_view& input) {
    const std::string_view line = input.substr(0, input.find('\n'));
    input.remove_prefix(std::min(line.size() + 1, input.size()));
    return std::string(line);
}

/// `line` is a type letter and the value's text or bytes. Returns false if D-Bus cannot carry it.
bool append_option(sd_bus_message* message, const std::string& name, const std::string& line) {
    const std::array<char, 2> type{line.empty() ? 's' : line[0]};
    const std::string value = line.empty() ? "" : line.substr(1);
    if (type[0] == 'a') {
        return sd_bus_message_append(message, "{sv}", name.c_str(), "as", 1, value.c_str()) >= 0;
    }
    if (type[0] == 0 || std::strchr("ybnqiuxtdsog", type[0]) == nullptr) {
        return false;
    }
    std::uint64_t number = 0;
    std::memcpy(&number, value.data(), std::min(value.size(), sizeof number));
    const void* data =
        std::strchr("sog", type[0]) != nullptr ? static_cast<const void*>(value.c_str()) : &number;
    return sd_bus_message_open_container(message, 'e', "sv") >= 0 &&
           sd_bus_message_append(message, "s", name.c_str()) >= 0 &&
           sd_bus_message_open_container(message, 'v', type.data()) >= 0 &&
           sd_bus_message_append_basic(message, type[0], data) >= 0 &&
           sd_bus_message_close_container(message) >= 0 &&
           sd_bus_message_close_container(message) >= 0;
}

/// A text, an animation of that text's bytes, and pairs of lines as options.
bool fill(sd_bus_message* message, std::string_view input) {
    const std::string text = take_line(input);
    bool fits = sd_bus_message_append(message, "s", text.c_str()) >= 0 &&
                sd_bus_message_open_container(message, 'a', "(ayt)") >= 0;
    for (std::size_t at = 0; fits && at + 5 <= text.size(); at += 5) {
        fits = sd_bus_message_append(message, "(ayt)", 4, text[at], text[at + 1], text[at + 2],
                                     text[at + 3], static_cast<std::uint64_t>(text[at + 4])) >= 0;
    }
    fits = fits && sd_bus_message_close_container(message) >= 0 &&
           sd_bus_message_open_container(message, 'a', "{sv}") >= 0;
    while (fits && !input.empty()) {
        const std::string name = take_line(input);
        fits = append_option(message, name, take_line(input));
    }
    return fits && sd_bus_message_close_container(message) >= 0 &&
           sd_bus_message_seal(message, 1, 0) >= 0 && sd_bus_message_rewind(message, 1) >= 0;
}

void read(Call call) {
    static const auto fonts = std::make_shared<Fonts>();
    LayerStack layers({.width = 4, .height = 1, .fitted = Frame(4, 0xFF)}, fonts, "");
    const TextRequest text{call.read_text()};
    const AnimationRequest animation = call.read_animation();
    const Options options = call.read_options();
    if (text.text.size() % 2 == 0) {
        layers.show({text, options}, ":1.1", {});
    } else {
        layers.show({animation, options}, ":1.1", {});
    }
    layers.render({});
    layers.clear(options);
}

}  // namespace
}  // namespace aipled

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace aipled;
    sd_bus_message* message = nullptr;
    check(sd_bus_message_new_method_call(idle_bus(), &message, nullptr, "/", nullptr, "Show"),
          "new");
    const Handle<sd_bus_message, sd_bus_message_unref> owner(message);
    try {
        if (fill(message, {reinterpret_cast<const char*>(data), size})) {
            read(Call(message));
        }
    } catch (const Refusal&) {
        // The one right answer to a bad call; any other exception is a finding.
    }
    return 0;
}
