#pragma once

#include <filesystem>
#include <map>
#include <string>

// What only a Pi's device tree tells. Anyone may read it; elsewhere these find nothing.

namespace aipled {

inline constexpr const char* device_tree = "/proc/device-tree";

/// The GPIOs of the header's controller that belong to a bus that is turned on, each with "a UART",
/// "SPI" or "I2C". The kernel calls them free, and hands them to whoever asks.
std::map<unsigned, std::string> bus_pins(const std::filesystem::path& tree = device_tree);

/// Whether this name under /dev is a Pi 5's boot EEPROM, which is there even with SPI off.
bool is_boot_eeprom(const std::string& kernel_name,
                    const std::filesystem::path& tree = device_tree);

}  // namespace aipled
