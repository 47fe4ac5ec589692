#include "daemon/service/state_keeper.hpp"

#include <spdlog/spdlog.h>

#include "text/printable.hpp"

namespace aipled {
namespace {

using namespace std::chrono_literals;

constexpr Nanos saving_poll = 100ms;
// For the file's frame, and the brightness and power of displays that have no entry yet.
constexpr SavedSize reserve{.bytes = 64 * 1024, .values = 2048};

}  // namespace

StateKeeper::StateKeeper(EventLoop& loop, std::filesystem::path directory)
    : directory_(std::move(directory)), timer_(loop, [this] { look(); }) {
    if (directory_.empty()) {
        failure_ = no_state_folder;
        return;
    }
    LoadedState loaded = load_state(directory_);
    state_ = std::move(loaded.state);
    std::erase_if(state_, [](const auto& entry) { return entry.second.is_default(); });
    for (const auto& [name, display] : state_) {
        sizes_[name] = saved_size(name, display);
    }
    may_save_ = loaded.may_save;
    if (!may_save_) {
        failure_ = loaded.problem;
    }
    if (const std::string trouble = loaded.problem.empty() ? problem() : loaded.problem;
        !trouble.empty()) {
        spdlog::error("{}", printable(trouble));
    }
}

std::string StateKeeper::problem() const {
    return failure_.empty() ? obstacle_to_saving(directory_) : failure_;
}

void StateKeeper::admit(const Growth& growth) const {
    // Whoever gives the daemon no state folder has asked for nothing to be saved.
    if (growth.saves == nullptr || directory_.empty()) {
        return;
    }
    if (const std::string trouble = problem(); !trouble.empty()) {
        throw std::runtime_error(fmt::format(
            "the layer would not be kept: {}; mend that, or leave out \"persist\"", trouble));
    }
    const SavedSize added = saved_size(*growth.saves);
    const SavedSize freed = growth.unsaves != nullptr ? saved_size(*growth.unsaves) : SavedSize{};
    SavedSize total = reserve;
    for (const auto& [name, size] : sizes_) {
        total += size;
    }
    for (const auto measure : {&SavedSize::bytes, &SavedSize::values}) {
        if (added.*measure > freed.*measure &&
            total.*measure + added.*measure - freed.*measure > max_state_size.*measure) {
            throw Refusal(Refusal::Cause::limit_exceeded,
                          fmt::format("the saved layers of all displays would pass the limit of {} "
                                      "MiB and {} values; clear one, or leave out \"persist\"",
                                      max_state_size.bytes >> 20, max_state_size.values));
        }
    }
}

void StateKeeper::update(const std::string& display, std::string_view subject, DisplayState state) {
    if (state.is_default()) {
        state_.erase(display);
        sizes_.erase(display);
    } else {
        sizes_[display] = saved_size(display, state);
        state_[display] = std::move(state);
    }
    note_change(fmt::format("{} {}", display, subject));
}

void StateKeeper::flush() {
    finish_saving();
    if (schedule_.due()) {
        start_saving();
        finish_saving();
    }
}

void StateKeeper::note_change(const std::string& subject) {
    if (may_save_) {
        schedule_.note_change(subject, real_clock().now());
        if (!saving_.valid()) {
            timer_.set(schedule_.due());
        }
    }
}

void StateKeeper::look() {
    if (!saving_.valid()) {
        start_saving();
    } else if (saving_.wait_for(0s) == std::future_status::timeout) {
        timer_.set_after(saving_poll);
    } else {
        finish_saving();
    }
}

void StateKeeper::start_saving() {
    schedule_.note_save(real_clock().now());
    try {
        try {
            saving_ = std::async(std::launch::async, save_state, directory_, state_);
        } catch (const std::system_error&) {
            // There is no room for a thread's stack, and a pause is better than a loss.
            saving_ = std::async(std::launch::deferred, save_state, directory_, state_);
        }
        timer_.set_after(saving_poll);
    } catch (const std::bad_alloc&) {
        fail(std::runtime_error("cannot save the state: there is too little memory"));
    }
}

void StateKeeper::finish_saving() {
    if (!saving_.valid()) {
        return;
    }
    try {
        std::exchange(saving_, {}).get();
        failure_.clear();
        timer_.set(schedule_.due());
    } catch (const std::exception& error) {
        fail(error);
    }
}

void StateKeeper::fail(const std::exception& error) {
    note_change("another try");
    if (std::exchange(failure_, error.what()) != error.what()) {
        spdlog::error("{}", printable(error.what()));
    }
}

}  // namespace aipled
