#pragma once

#include <systemd/sd-bus.h>

namespace aipled {

/// At the debug level, logs who has made a call and what it asks for.
void log_call(sd_bus_message* call);

}  // namespace aipled
