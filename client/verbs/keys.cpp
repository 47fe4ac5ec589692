#include "client/bus/keys.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include "client/json.hpp"
#include "client/output.hpp"
#include "client/signals.hpp"
#include "client/verbs/run.hpp"
#include "text/printable.hpp"

namespace aipled::client {
namespace {

std::string line_of(const KeyEvent& event) {
    // The name comes last, as it may have spaces.
    return printable(
               fmt::format("{} {} {} {}", event.display, event.event, event.key, event.name)) +
           '\n';
}

std::string why_no_keys(const Invocation& call, std::span<const DisplayInfo> displays) {
    for (const DisplayInfo& display : displays) {
        if (display.has_keys) {
            return fmt::format(
                "display {} has scan-keys = false; remove that from the config to use its keys",
                in_quotes(display.name));
        }
    }
    return (call.operands.empty()
                ? "no display has keys"
                : fmt::format("display {} has no keys", in_quotes(displays[0].name))) +
           "; on a chip that can read some, set scan-keys = true in the config";
}

}  // namespace

int run_keys(const Invocation& call) {
    const auto count = call.flag<std::int64_t>("count");
    if (count && *count < 1) {
        throw UsageError{"--count must be 1 or more"};
    }
    Daemon daemon{call.bus};
    const auto displays = daemon.displays(call.operands);
    const auto keypad = first_keypad(daemon.bus(), displays);
    if (!keypad) {
        throw Failure{why_no_keys(call, displays)};
    }
    if (!count) {
        succeed_when_interrupted();
    }
    listen_for_keys(daemon.bus());
    const auto& wanted = call.choices.at("event");

    // With no events asked for, poll() tells only that the reader has gone.
    pollfd reader{.fd = STDOUT_FILENO};
    std::int64_t printed = 0;
    while (printed != count && reader.revents == 0) {
        const auto signal = daemon.bus().wait({}, &reader);
        if (signal && (call.operands.empty() || signal->path == keypad->path)) {
            const KeyEvent event = key_event_of(*signal);
            if (!wanted.empty() && !wanted.contains(event.event)) {
                continue;
            }
            if (!print(call.json ? key_json(event) : line_of(event))) {
                break;
            }
            ++printed;
        }
    }
    if (count && printed < *count) {
        throw Failure{"standard output was closed before --count was reached"};
    }
    return exit_success;
}

}  // namespace aipled::client
