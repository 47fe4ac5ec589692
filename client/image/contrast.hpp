#pragma once

#include <map>
#include <span>
#include <utility>
#include <vector>

#include "client/image/light.hpp"

namespace aipled::client {

/// How many pixels of two colours meet, by their places in a palette.
using Borders = std::map<std::pair<unsigned, unsigned>, unsigned>;

/// Which colours to light so that the most borders between unlike colours stay, and the fewest
/// appear between like ones. The first colour is the background, and stays dark.
std::vector<bool> split_for_contrast(std::span<const Rgba> palette, const Borders& borders);

}  // namespace aipled::client
