#pragma once

#include <span>

#include "layers/layer.hpp"

namespace aipled {

/// The turn that is under way among overlapping layers of one priority.
struct Turn {
    const Layer* layer = nullptr;
    Nanos began{};
    Nanos ends{};
};

/// Nothing if `layer` has no other to take turns with.
std::optional<Turn> turn_around(const Layer& layer, std::span<const Layer* const> layers,
                                Nanos now);

/// For people: why turns will not work as the caller of `layer` may expect. Else empty. `layers`
/// are topmost first.
std::string turn_warning(const Layer& layer, std::span<const Layer* const> layers);

}  // namespace aipled
