#include "client/bus/connection.hpp"
#include "client/verbs/run.hpp"

namespace aipled::client {

int run_reload(const Invocation& call) {
    Connection bus{call.bus};
    bus.call(bus.method(manager_path, manager_interface, "Reload"));
    return exit_success;
}

}  // namespace aipled::client
