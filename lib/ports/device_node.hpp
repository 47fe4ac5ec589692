#pragma once

#include <string>
#include <string_view>

#include "ports/devices.hpp"

namespace aipled {

/// Where a path's links lead, or the path itself if they lead nowhere.
std::string real_path(const std::string& path);

/// Explains the errno of opening or setting up a device. `if_absent` says how to get the device.
PortError device_error(const std::string& path, int error, std::string_view if_absent);

/// The process that has a device locked or open, as far as /proc shows it to this user.
std::string holder_of(const std::string& path);

}  // namespace aipled
