#pragma once

#include <future>

#include "state/save_schedule.hpp"
#include "state/state_writer.hpp"
#include "system/event_loop.hpp"

namespace aipled {

/// Holds what is to be saved, and saves it off the main thread, since a write to an SD card can
/// take seconds.
class StateKeeper {
public:
    /// With an empty `directory` nothing is saved.
    StateKeeper(EventLoop& loop, std::filesystem::path directory);

    /// It holds on to the entries of displays that are not in the config, in case they come back.
    const State& state() const { return state_; }
    /// Why nothing is saved; empty while saving works.
    std::string problem() const;

    /// Throws if a call's layer could not be saved.
    void admit(const Growth& growth) const;
    /// `subject` says what has changed. A state that is the default takes the entry away.
    void update(const std::string& display, std::string_view subject, DisplayState state);
    /// Saves what is unsaved, and waits for that.
    void flush();

private:
    void note_change(const std::string& subject);
    void look();
    void start_saving();
    void finish_saving();
    void fail(const std::exception& error);

    std::filesystem::path directory_;
    bool may_save_ = false;
    State state_;
    std::map<std::string, SavedSize> sizes_;
    SaveSchedule schedule_;
    std::future<void> saving_;
    std::string failure_;
    Timer timer_;
};

}  // namespace aipled
