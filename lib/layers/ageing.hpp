#pragma once

#include "layers/layer.hpp"

// How a layer's history follows the clocks, a restart and its own replacement.

namespace aipled {

History new_history(const Layer& layer, const std::string& owner, const Moment& now);

SavedLayer saved_form(const Layer& layer);
void restore_history(Layer& layer, const SavedLayer& saved, const Moment& now);

/// Follows a step of the system clock. Returns whether `saved_form` has changed.
bool follow_the_wall(Layer& layer, const Moment& now);

/// Keeps the rhythm of a layer that a program shows again and again.
void carry_on(Layer& layer, const Layer& old, Nanos now);

std::optional<Nanos> time_to_live(const Layer& layer, Nanos now);
/// How long until it finishes. Nothing if it has, stands still, or will expire first.
std::optional<Nanos> time_to_finish(const Layer& layer, Nanos now);

}  // namespace aipled
