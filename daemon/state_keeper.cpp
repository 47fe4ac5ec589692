#include "state_keeper.hpp"

#include <spdlog/spdlog.h>

#include "text/printable.hpp"

namespace aipled {
namespace {

using namespace std::chrono_literals;

// A person's changes are saved within a second; a program's steady stream once a minute.
constexpr Nanos settling_time = 500ms;
constexpr unsigned save_burst = 5;
constexpr Nanos save_interval = 60s;
constexpr Nanos saving_poll = 100ms;

}  // namespace

StateKeeper::StateKeeper(EventLoop& loop, std::filesystem::path directory,
                         std::function<void(State&)> collect)
    : directory_(std::move(directory)),
      collect_(std::move(collect)),
      throttle_(loop, save_burst, save_interval, [this] { save(); }),
      saving_timer_(loop, [this] {
          if (saving_.wait_for(0s) == std::future_status::ready) {
              finish_saving();
          } else {
              saving_timer_.set_after(saving_poll);
          }
      }) {
    if (directory_.empty()) {
        problem_ = no_state_folder;
        return;
    }
    LoadedState loaded = load_state(directory_);
    state_ = std::move(loaded.state);
    if (!loaded.problem.empty()) {
        spdlog::error("{}", printable(loaded.problem));
    }
    if (!loaded.may_save) {
        problem_ = loaded.problem;
        directory_.clear();
    }
}

void StateKeeper::note_change() {
    if (!directory_.empty()) {
        unsaved_ = true;
        throttle_.request(settling_time);
    }
}

void StateKeeper::flush() {
    finish_saving();
    save();
    finish_saving();
}

void StateKeeper::save() {
    // A save that is under way asks for the next when it ends.
    if (!unsaved_ || saving_.valid()) {
        return;
    }
    collect_(state_);
    saving_ = std::async(std::launch::async, save_state, directory_, state_);
    unsaved_ = false;
    saving_timer_.set_after(saving_poll);
}

void StateKeeper::finish_saving() {
    if (!saving_.valid()) {
        return;
    }
    saving_timer_.set(std::nullopt);
    try {
        saving_.get();
        problem_.clear();
    } catch (const std::exception& error) {
        if (std::exchange(problem_, error.what()) != error.what()) {
            spdlog::error("{}", printable(error.what()));
        }
        unsaved_ = true;
    }
    if (unsaved_) {
        note_change();
    }
}

}  // namespace aipled
