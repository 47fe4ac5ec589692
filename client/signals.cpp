#include "client/signals.hpp"

#include <unistd.h>

#include "client/errors.hpp"

namespace aipled::client {

void handle_signal(int signal, void (*handler)(int)) {
    struct sigaction action {};
    sigaction(signal, nullptr, &action);
    if (action.sa_handler != SIG_IGN) {
        action = {};
        action.sa_handler = handler;
        sigaction(signal, &action, nullptr);
    }
}

void succeed_when_interrupted() {
    // Nothing is buffered, and the bus drops what was tied to us, so there is nothing to tidy.
    for (const int signal : interruptions) {
        handle_signal(signal, [](int) { _exit(exit_success); });
    }
}

}  // namespace aipled::client
