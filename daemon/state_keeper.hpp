#pragma once

#include <future>

#include "state/state_file.hpp"
#include "throttle.hpp"

namespace aipled {

/// Decides when the state is saved, and saves it off the main thread, since a write to an SD card
/// can take seconds.
class StateKeeper {
public:
    /// With an empty `directory` nothing is saved. `collect` updates the running displays' entries.
    StateKeeper(EventLoop& loop, std::filesystem::path directory,
                std::function<void(State&)> collect);

    /// It holds on to the entries of displays that are not in the config, in case they come back.
    State& state() { return state_; }
    /// Why nothing is saved; empty while saving works.
    const std::string& problem() const { return problem_; }

    void note_change();
    /// Saves what is unsaved, and waits for that.
    void flush();

private:
    void save();
    void finish_saving();

    std::filesystem::path directory_;
    std::function<void(State&)> collect_;
    State state_;
    bool unsaved_ = false;
    std::future<void> saving_;
    std::string problem_;
    Throttle throttle_;
    Timer saving_timer_;
};

}  // namespace aipled
