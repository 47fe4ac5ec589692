#pragma once

#include <algorithm>
#include <array>
#include <filesystem>
#include <fstream>

#include "ports/clock.hpp"

namespace aipled {

/// Whether chrony or ntpd starts at boot. That it runs would tell too late, as it starts after us.
inline bool has_ntp_daemon(const std::filesystem::path& root = "/") {
    constexpr std::array units{"chrony.service", "chronyd.service", "ntpsec.service", "ntp.service",
                               "ntpd.service"};
    return std::any_of(units.begin(), units.end(), [&](const char* unit) {
        std::error_code ignored;
        const auto folder = root / "etc/systemd/system";
        // Masking a unit links its name to /dev/null, and leaves it enabled.
        return exists(folder / "multi-user.target.wants" / unit, ignored) &&
               !is_character_file(folder / unit, ignored);
    });
}

/// A Pi has no battery clock, and starts in 1970 or at the time of its last shutdown. Such a time
/// is not believed while a time service has yet to set it, unless a hardware clock gave it. It is
/// `confirmed` by a step, as by hand, or by timedated: chrony and ntpd leave no file to look at.
inline bool clock_is_set(Nanos wall, bool confirmed, const std::filesystem::path& root = "/") {
    using namespace std::chrono;
    if (wall < sys_days(2025y / January / 1).time_since_epoch()) {
        return false;
    }
    std::error_code ignored;
    const auto timesync = root / "run/systemd/timesync";
    if (confirmed || exists(timesync / "synchronized", ignored) ||
        (!exists(timesync, ignored) && !has_ntp_daemon(root))) {
        return true;
    }
    // A Pi 5's clock with no battery starts in 1970, and then the time is not from there.
    std::int64_t hardware_seconds = 0;
    std::ifstream(root / "sys/class/rtc/rtc0/since_epoch") >> hardware_seconds;
    return abs(duration_cast<seconds>(wall) - seconds(hardware_seconds)) < hours(24);
}

}  // namespace aipled
