#pragma once

#include "chips/hookup.hpp"
#include "config/config.hpp"
#include "ports/devices.hpp"

namespace aipled {

struct PortPlan {
    PortKind kind = PortKind::gpiod;
    /// The device. It is empty for GPIO lines, each of which names its own controller.
    std::string address;
    /// A UART's and an SPI device's lines have no ids.
    std::vector<LineRequest> lines;
    SpiSetup spi;

    bool operator==(const PortPlan&) const = default;
};

struct TilePlan {
    TileConfig config;
    /// Its place among the group's ports, and its pins' places among that port's lines.
    std::size_t port = 0;
    PinLines lines;

    bool operator==(const TilePlan&) const = default;
};

struct KeyPlan {
    /// Empty where no keys are scanned.
    std::vector<KeyTile> tiles;
    KeyTimes times;

    bool scans(std::size_t tile) const;
    bool operator==(const KeyPlan&) const = default;
};

struct DisplayPlan {
    std::string name;
    std::vector<TilePlan> tiles;
    KeyPlan keys;

    bool operator==(const DisplayPlan&) const = default;
};

/// Displays that share lines or a device, and so a thread.
struct GroupPlan {
    std::vector<PortPlan> ports;
    std::vector<DisplayPlan> displays;

    bool operator==(const GroupPlan&) const = default;
};

/// A group's plan depends on its own displays alone, and not on their order, so that a reload can
/// tell an untouched group.
std::vector<GroupPlan> plan_groups(std::span<const DisplayConfig> displays);

}  // namespace aipled
