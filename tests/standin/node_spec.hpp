#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "chips/catalog.hpp"

// A file in dev/ is a JSON object with these members, any of which may be left out.

namespace aipled::standin {

/// As in the daemon's config: {"chip": "aip1651", "clk": 23, "dio": 24}.
struct ChipSpecOnNode {
    Chip chip{};
    std::array<std::optional<unsigned>, pin_count> offsets;
    unsigned address = 0;
};

struct NodeSpec {
    /// "gpiochip", "registers", "uart" or "spidev".
    std::string kind = "gpiochip";
    std::map<std::string, ChipSpecOnNode> chips;
    /// "no-bias" and "posted-writes", as on a Pi 5 (gpiochip);
    /// "fixed", "hangs-up", "no-parity", "slow" and "stalled" (uart);
    /// "no-mode-3", "fast", "half-duplex", "cuts-short" (a transfer that only sends loses its last
    /// byte), and "mode-0-neighbour" or "mode-3-neighbour", which has the bus before each transfer
    /// (spidev).
    std::set<std::string> quirks;

    /// gpiochip.
    std::string label = "pinctrl-bcm2835";
    unsigned lines = 54;
    /// "call-ns" and "edge-percent": how long a call on a line takes, and how far into it the pins
    /// are written or read.
    Nanos call_time{};
    unsigned edge_percent = 50;
    std::vector<std::string> names;

    /// registers: whose they are, and at which offset of the node.
    std::string controller = "gpiochip0";
    std::int64_t address = 0;
};

NodeSpec read_node_spec(const std::string& file);

}  // namespace aipled::standin
