#pragma once

#include <spdlog/spdlog.h>

#include <memory>
#include <string>

namespace aipled {

/// Points spdlog at the journal under systemd, and at standard error otherwise.
void start_logging();

/// The log, with the journal's field AIPLED_DISPLAY set.
inline std::shared_ptr<spdlog::logger> log_of(const std::string& display) {
    return spdlog::default_logger()->clone(display);
}

}  // namespace aipled
