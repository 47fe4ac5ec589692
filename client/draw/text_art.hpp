#pragma once

#include <span>
#include <string>
#include <vector>

#include "client/bus/daemon.hpp"

namespace aipled::client {

struct ArtStyle {
    /// Colours and Unicode shapes; otherwise ASCII.
    bool colour = false;
    /// The room that there is. Displays are drawn smaller if that makes all fit.
    unsigned columns = 80;
    unsigned rows = -1U;
};

/// The displays under their names, side by side as far as they fit.
std::vector<std::string> draw_as_text(std::span<const Snapshot> shots, const ArtStyle& style);

}  // namespace aipled::client
