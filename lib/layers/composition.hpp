#pragma once

#include <algorithm>
#include <span>

#include "layers/layer.hpp"

namespace aipled {

/// The layers, put together at one moment.
struct Composition {
    Picture picture;
    /// It stays as it is for at least this long, unless a layer or a timer ends.
    std::optional<Nanos> lasts;
    /// The layers that hold at least one LED.
    std::vector<const Layer*> visible;
    /// Roughly what it cost, in pixels.
    std::size_t work = 0;

    bool shows(const Layer& layer) const {
        return std::find(visible.begin(), visible.end(), &layer) != visible.end();
    }
};

/// Those of `layers`, which are oldest first, that are not dormant and whose time is not up.
std::vector<const Layer*> topmost_first(std::span<const Layer> layers, Nanos now);

/// `layers` are topmost first.
Composition compose(std::span<const Layer* const> layers, const Surface& surface,
                    const Moment& now);

/// How long until the picture differs from `current`, or else `limit`. Where many steps in a row
/// change nothing, it gives up and returns how far it got.
std::optional<Nanos> time_to_change(std::span<const Layer* const> layers, const Surface& surface,
                                    const Moment& now, const Composition& current,
                                    std::optional<Nanos> limit);

}  // namespace aipled
