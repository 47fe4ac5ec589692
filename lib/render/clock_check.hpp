#pragma once

#include <filesystem>
#include <fstream>

#include "ports/clock.hpp"

namespace aipled {

/// A Pi has no battery clock, and starts in 1970 or at the time of its last shutdown. Such a time
/// is not believed while systemd-timesyncd runs and has had no answer yet, unless a hardware clock
/// gave it or it was `stepped`, as by hand.
inline bool clock_is_set(Nanos wall, bool stepped, const std::filesystem::path& root = "/") {
    using namespace std::chrono;
    if (wall < sys_days(2025y / January / 1).time_since_epoch()) {
        return false;
    }
    std::error_code ignored;
    const auto timesync = root / "run/systemd/timesync";
    if (stepped || !exists(timesync, ignored) || exists(timesync / "synchronized", ignored)) {
        return true;
    }
    // A Pi 5's clock with no battery starts in 1970, and then the time is not from there.
    std::int64_t hardware_seconds = 0;
    std::ifstream(root / "sys/class/rtc/rtc0/since_epoch") >> hardware_seconds;
    return abs(duration_cast<seconds>(wall) - seconds(hardware_seconds)) < hours(24);
}

}  // namespace aipled
