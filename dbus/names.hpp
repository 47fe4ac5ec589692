#pragma once

#include <algorithm>
#include <string>
#include <string_view>

// The bus's names, for the daemon and every client. The XML files beside this describe the members.

namespace aipled {

inline constexpr const char* bus_name = "io.aipled1";
inline constexpr const char* manager_path = "/io/aipled1";

inline constexpr const char* manager_interface = "io.aipled1.Manager";
inline constexpr const char* display_interface = "io.aipled1.Display";
inline constexpr const char* keypad_interface = "io.aipled1.Keypad";
inline constexpr const char* simulator_interface = "io.aipled1.Simulator";
inline constexpr const char* properties_interface = "org.freedesktop.DBus.Properties";
inline constexpr const char* objects_interface = "org.freedesktop.DBus.ObjectManager";

inline constexpr const char* invalid_argument_error = "io.aipled1.Error.InvalidArgument";
inline constexpr const char* unknown_option_error = "io.aipled1.Error.UnknownOption";
inline constexpr const char* limit_exceeded_error = "io.aipled1.Error.LimitExceeded";
inline constexpr const char* unavailable_error = "io.aipled1.Error.Unavailable";
inline constexpr const char* invalid_config_error = "io.aipled1.Error.InvalidConfig";
inline constexpr const char* failed_error = "io.aipled1.Error.Failed";

/// A path cannot hold '-', and a display's name has no '_' of its own.
inline std::string display_path(std::string name) {
    std::replace(name.begin(), name.end(), '-', '_');
    return std::string(manager_path) + "/displays/" + name;
}

inline std::string display_at(std::string_view path) {
    std::string name(path.substr(path.rfind('/') + 1));
    std::replace(name.begin(), name.end(), '_', '-');
    return name;
}

}  // namespace aipled
