#pragma once

namespace aipled {

/// Points spdlog at the journal under systemd, and at standard error otherwise.
void start_logging();

}  // namespace aipled
