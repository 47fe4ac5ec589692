#include "client/bus/daemon.hpp"
#include "client/output.hpp"
#include "client/verbs/run.hpp"

namespace aipled::client {

int run_reload(const Invocation& call) {
    Daemon daemon{call.bus};
    daemon.bus().call(daemon.bus().method(manager_path, manager_interface, "Reload"));
    for (const LayerEntry& layer : daemon.layers(daemon.displays())) {
        if (const std::string dormancy = layer.dormancy(); !dormancy.empty()) {
            complain(layer.display + ": " + dormancy);
        }
    }
    return exit_success;
}

int run_forget(const Invocation& call) {
    Connection bus{call.bus};
    bus.call(bus.method(manager_path, manager_interface, "Forget", call.operands[0]));
    return exit_success;
}

}  // namespace aipled::client
