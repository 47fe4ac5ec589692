#include "daemon/bus/call.hpp"

#include <fmt/core.h>

#include "text/printable.hpp"

namespace aipled {
namespace {

constexpr std::size_t max_leds = 1024;

void refuse_over(std::size_t count, std::size_t limit, std::string_view what) {
    if (count > limit) {
        throw Refusal(Refusal::Cause::limit_exceeded,
                      fmt::format("the limit is {} {}", limit, what));
    }
}

}  // namespace

std::string Call::sender() const {
    const char* name = sd_bus_message_get_sender(message_);
    return name != nullptr ? name : "";
}

std::string Call::read_text() {
    const std::string_view text = read<const char*>('s');
    refuse_over(text.size(), max_text_bytes, "bytes of text");
    return std::string(text);
}

Frame Call::read_frame() {
    const void* data = nullptr;
    std::size_t size = 0;
    check(sd_bus_message_read_array(message_, 'y', &data, &size), "cannot read the frame");
    refuse_over(size, max_animation_bytes, "bytes of frames");
    const auto* bytes = static_cast<const std::uint8_t*>(data);
    return {bytes, bytes + size};
}

std::chrono::milliseconds Call::read_duration() {
    const auto count = std::min<std::uint64_t>(read<std::uint64_t>('t'), INT64_MAX);
    return std::chrono::milliseconds(count);
}

AnimationRequest Call::read_animation() {
    AnimationRequest animation;
    std::size_t bytes = 0;
    enter('a', "(ayt)");
    while (enter('r', "ayt")) {
        Frame frame = read_frame();
        refuse_over(bytes += frame.size(), max_animation_bytes, "bytes of frames");
        animation.steps.push_back({std::move(frame), read_duration()});
        refuse_over(animation.steps.size(), max_animation_frames, "frames in an animation");
        leave();
    }
    leave();
    return animation;
}

std::vector<Led> Call::read_leds() {
    std::vector<Led> leds;
    enter('a', "(uu)");
    while (enter('r', "uu")) {
        leds.push_back({read<std::uint32_t>('u'), read<std::uint32_t>('u')});
        refuse_over(leds.size(), max_leds, "LEDs");
        leave();
    }
    leave();
    return leds;
}

Options Call::read_options() {
    Options options;
    enter('a', "{sv}");
    while (enter('e', "sv")) {
        const std::string name = read_text();
        if (!options.emplace(name, read_option(name)).second) {
            throw Refusal(Refusal::Cause::invalid_argument,
                          fmt::format("the option {} is given twice", in_quotes(name)));
        }
        refuse_over(options.size(), max_options, "options");
        leave();
    }
    leave();
    return options;
}

OptionValue Call::read_option(std::string_view name) {
    const char* type = nullptr;
    check(sd_bus_message_peek_type(message_, nullptr, &type), "cannot read an option");
    enter('v', type);
    auto value = [&]() -> OptionValue {
        switch (type[0]) {
            case 'b':
                return read<int>('b') != 0;
            case 's':
                return read_text();
            case 'd':
                return read<double>('d');
            case 'y':
                return static_cast<double>(read<std::uint8_t>('y'));
            case 'n':
                return static_cast<double>(read<std::int16_t>('n'));
            case 'q':
                return static_cast<double>(read<std::uint16_t>('q'));
            case 'i':
                return static_cast<double>(read<std::int32_t>('i'));
            case 'u':
                return static_cast<double>(read<std::uint32_t>('u'));
            case 'x':
                return static_cast<double>(read<std::int64_t>('x'));
            case 't':
                return static_cast<double>(read<std::uint64_t>('t'));
            default:
                throw Refusal(Refusal::Cause::invalid_argument,
                              fmt::format("the option {} has the type {}; it takes a number, a "
                                          "string or a boolean",
                                          in_quotes(name), in_quotes(type)));
        }
    }();
    leave();
    return value;
}

bool Call::enter(char type, const char* contents) {
    return check(sd_bus_message_enter_container(message_, type, contents), "cannot read the call") >
           0;
}

void Call::leave() {
    check(sd_bus_message_exit_container(message_), "cannot read the call");
}

}  // namespace aipled
