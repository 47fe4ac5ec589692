#pragma once

#include <filesystem>

#include "ports/devices.hpp"

namespace aipled::bench {

/// Three free GPIOs to write to, or none for pins that only record.
struct RealPins {
    std::vector<unsigned> offsets;
    bool by_registers = false;
};

void measure_frames(const RealPins& pins);
/// Needs the stand-in for the kernel's devices preloaded on `folder`, and a private session bus.
void measure_slow_calls(const std::filesystem::path& aipledd, const std::filesystem::path& folder);
void measure_soft_uart();
/// Needs a private session bus.
void measure_daemon(const std::filesystem::path& aipledd,
                    const std::filesystem::path& five_displays,
                    const std::filesystem::path& folder);
/// `build` holds the programs.
void measure_mqtt(const std::filesystem::path& build, const std::filesystem::path& folder);
/// Needs a private session bus.
void measure_rules(const std::filesystem::path& build, const std::filesystem::path& five_displays,
                   const std::filesystem::path& folder);

}  // namespace aipled::bench
