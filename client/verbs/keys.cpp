#include "client/bus/keys.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>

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

}  // namespace

int run_keys(const Invocation& call) {
    const auto count = call.flag<std::int64_t>("count");
    if (count && *count < 1) {
        throw UsageError{"--count must be 1 or more"};
    }
    Daemon daemon{call.bus};
    const auto displays = daemon.displays(call.operands);
    const auto keypad = std::find_if(displays.begin(), displays.end(),
                                     [](const DisplayInfo& display) { return display.has_keys; });
    if (keypad == displays.end()) {
        throw Failure{call.operands.empty()
                          ? "no display has keys; only an AiP1651 does"
                          : fmt::format("display {} has no keys; only an AiP1651 does",
                                        in_quotes(call.operands[0]))};
    }
    if (!count) {
        succeed_when_interrupted();
    }
    listen_for_keys(daemon.bus(), *keypad);

    // With no events asked for, poll() tells only that the reader has gone.
    pollfd reader{.fd = STDOUT_FILENO};
    for (std::int64_t printed = 0; printed != count && reader.revents == 0;) {
        const auto signal = daemon.bus().wait({}, &reader);
        if (signal && (call.operands.empty() || signal->path == keypad->path)) {
            const KeyEvent event = key_event_of(*signal);
            if (!print(call.json ? key_json(event) : line_of(event))) {
                break;
            }
            ++printed;
        }
    }
    return exit_success;
}

}  // namespace aipled::client
