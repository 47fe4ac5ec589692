#pragma once

#include <functional>
#include <string_view>

#include "state/state_json.hpp"

namespace aipled {

/// Hands `write` the file's text piece by piece, so that a large state needs no more memory than a
/// small one. Throws std::runtime_error for a state that `parse_state` would refuse.
void write_state(const State& state, const std::function<void(std::string_view)>& write);

/// What each of these adds to the file, at most.
SavedSize saved_size(const Request& request);
SavedSize saved_size(const std::string& name, const DisplayState& display);

}  // namespace aipled
