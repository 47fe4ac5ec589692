#include "client/rules/health.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "client/output.hpp"

namespace aipled::client::rules {
namespace {

constexpr unsigned log_burst = 5;
constexpr std::chrono::minutes log_interval{1};

}  // namespace

Health::Health(EventLoop& loop, std::string place, std::function<void()> on_change)
    : place_(std::move(place)),
      on_change_(std::move(on_change)),
      logging_(loop, log_burst, log_interval, [this] {
          const unsigned skipped = std::exchange(unlogged_count_, 0) - 1;
          complain(fmt::format("{}: {}{}", place_, unlogged_,
                               skipped > 0 ? fmt::format(" (and {} before it)", skipped) : ""));
      }) {}

void Health::set(const std::string& part, const std::string& failure) {
    if (failure.empty()) {
        if (failures_.erase(part) > 0) {
            if (failures_.empty()) {
                log("the rule works again");
            }
            on_change_();
        }
        return;
    }
    const bool is_news = std::none_of(failures_.begin(), failures_.end(),
                                      [&](const auto& known) { return known.second == failure; });
    if (std::exchange(failures_[part], failure) != failure) {
        on_change_();
    }
    if (is_news) {
        log(failure);
    }
}

void Health::warn(const std::string& warning) {
    if (std::exchange(last_warning_, warning) != warning) {
        log(warning);
    }
}

std::vector<std::string> Health::failures() const {
    std::vector<std::string> lines;
    for (const auto& [part, failure] : failures_) {
        const std::string line = place_ + ": " + failure;
        if (std::find(lines.begin(), lines.end(), line) == lines.end()) {
            lines.push_back(line);
        }
    }
    return lines;
}

void Health::log(const std::string& news) {
    unlogged_ = news;
    ++unlogged_count_;
    logging_.request();
}

}  // namespace aipled::client::rules
