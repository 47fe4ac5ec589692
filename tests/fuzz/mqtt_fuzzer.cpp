// The first line is a topic, and the rest its payload.

#include <cstdint>
#include <cstdlib>
#include <string_view>

#include "client/live/outbox.hpp"
#include "client/mqtt/command.hpp"

namespace aipled::client::mqtt {
namespace {

void check_confined(const Action& action) {
    if (!action.options) {
        return;
    }
    const bool clears_all = action.options->contains("all") && !action.options->contains("layer");
    if ((!clears_all && !is_network_layer(layer_of(action))) || action.options->contains("tie") ||
        action.options->contains("persist")) {
        std::abort();
    }
}

void read(std::string_view whole_topic, std::string_view payload) {
    const Topic topic = read_topic(whole_topic);
    if (topic.is_output()) {
        return;
    }
    if (topic.rest == "ha/light/set") {
        if (read_light(payload).brightness.value_or(0) > 100) {
            std::abort();
        }
        return;
    }
    const Action action = topic.rest == "ha/text/set" ? text_or_clear("text", payload)
                                                      : read_command(topic.rest, payload);
    check_confined(action);
    check_confined(action.fitted({.kind = "matrix", .width = 16, .height = 9, .levels = 256}));
}

}  // namespace
}  // namespace aipled::client::mqtt

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const std::string_view input{reinterpret_cast<const char*>(data), size};
    const std::size_t end = input.find('\n');
    try {
        aipled::client::mqtt::read(input.substr(0, end), input.substr(end + 1));
    } catch (const aipled::client::UsageError&) {
        return 0;
    } catch (const aipled::client::Failure&) {
        return 0;
    }
    return 0;
}
