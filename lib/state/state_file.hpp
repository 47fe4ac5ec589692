#pragma once

#include <filesystem>
#include <map>

#include "layers/layer_stack.hpp"

namespace aipled {

/// The daemon's `StateProblem` when it was given no folder, which `doctor` tells from a failure.
inline constexpr const char* no_state_folder =
    "the daemon has no state folder, so nothing is saved";

struct DisplayState {
    /// Nothing until someone has set it, so that the config's value applies.
    std::optional<unsigned> brightness;
    bool power = true;
    std::vector<SavedLayer> layers;

    bool is_default() const { return !brightness && power && layers.empty(); }
};

/// By display name.
using State = std::map<std::string, DisplayState>;

struct LoadedState {
    State state;
    /// For the log: why the file could not be used, and where it has been kept. Else empty.
    std::string problem;
    /// False if a file that could not be used could not be moved aside either.
    bool may_save = true;
};

/// Reads `state.json` in `directory`. A missing file is an empty state; a damaged or newer one is
/// moved aside under a name that no other file has.
LoadedState load_state(const std::filesystem::path& directory);

/// Replaces the file atomically and durably, making the directory if need be. Throws
/// std::runtime_error, and then the old file is whole. Any thread may call it.
void save_state(const std::filesystem::path& directory, const State& state);

/// Why a save would fail, as far as that shows without writing a file; else empty.
std::string obstacle_to_saving(const std::filesystem::path& directory);

}  // namespace aipled
