#include "client/image/contrast.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace aipled::client {
namespace {

/// Colours that are nearer than this are shades of one thing.
constexpr double alike = 50;
/// A border counts for this much if its darker side is the lit one.
constexpr double reversed = 0.6;
/// Up to this strength a colour may be the shadow at a shape's edge, and counts for little.
constexpr int shadow = 80;
constexpr int least_shape = 15;
constexpr int max_rounds = 16;

struct Neighbour {
    unsigned place;
    /// What the border is worth if only this side of it is lit, and if only the other.
    std::int64_t lit_here;
    std::int64_t lit_there;
};

int lightness(Rgba colour) {
    return srgb_of(static_cast<double>(light_of(colour)) / full_light);
}

std::int64_t worth(Rgba lit, Rgba dark, unsigned length) {
    // What stands on the background is a shape, whatever its hue.
    if (dark.alpha == 0) {
        return std::int64_t{length} * std::max(least_shape, 2 * (lit.strength() - shadow));
    }
    const double distance =
        std::hypot(lit.red - dark.red, lit.green - dark.green, lit.blue - dark.blue) /
        std::sqrt(3.0);
    return std::llround(length *
                        (distance * (lightness(lit) < lightness(dark) ? reversed : 1) - alike));
}

}  // namespace

// The best split is a maximum cut, which is hard to find. This climbs to a good one from each of
// several thresholds of lightness.
std::vector<bool> split_for_contrast(std::span<const Rgba> palette, const Borders& borders) {
    std::vector<std::vector<Neighbour>> neighbours(palette.size());
    for (const auto& [pair, length] : borders) {
        const auto [a, b] = pair;
        const std::int64_t only_a = worth(palette[a], palette[b], length);
        const std::int64_t only_b = worth(palette[b], palette[a], length);
        neighbours[a].push_back({b, only_a, only_b});
        neighbours[b].push_back({a, only_b, only_a});
    }
    std::vector<bool> best;
    std::int64_t best_worth = 0;
    for (int threshold = 0; threshold < 256; threshold += 16) {
        std::vector<bool> lit(palette.size());
        for (std::size_t place = 1; place < lit.size(); ++place) {
            lit[place] = lightness(palette[place]) >= threshold;
        }
        bool changed = true;
        for (int round = 0; changed && round < max_rounds; ++round) {
            changed = false;
            for (std::size_t place = 1; place < lit.size(); ++place) {
                std::int64_t gain = 0;
                for (const Neighbour& next : neighbours[place]) {
                    gain += lit[next.place] ? -next.lit_there : next.lit_here;
                }
                changed = changed || lit[place] != (gain >= 0);
                lit[place] = gain >= 0;
            }
        }
        std::int64_t total = 0;
        for (std::size_t place = 1; place < lit.size(); ++place) {
            for (const Neighbour& next : neighbours[place]) {
                total += lit[place] && !lit[next.place] ? next.lit_here : 0;
            }
        }
        if (best.empty() || total > best_worth) {
            best = lit;
            best_worth = total;
        }
    }
    return best;
}

}  // namespace aipled::client
