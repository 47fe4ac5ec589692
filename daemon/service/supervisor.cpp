#include "daemon/service/supervisor.hpp"

#include <spdlog/spdlog.h>
#include <sys/eventfd.h>
#include <systemd/sd-daemon.h>

#include "daemon/service/warnings.hpp"

namespace aipled {
namespace {

using namespace std::chrono_literals;

constexpr Nanos first_retry = 100ms;
constexpr Nanos retry_period = 500ms;

/// The displays that `groups` drive now, and that `displays` leave on the same chips.
std::set<std::string> still_lit(std::span<const std::unique_ptr<Group>> groups,
                                std::span<const DisplayConfig> displays) {
    std::set<std::string> lit;
    for (const auto& group : groups) {
        for (const DisplayPlan& old : group->plan().displays) {
            const auto unchanged = [&](const DisplayConfig& display) {
                return display.name == old.name &&
                       std::equal(display.tiles.begin(), display.tiles.end(), old.tiles.begin(),
                                  old.tiles.end(),
                                  [](const TileConfig& tile, const TilePlan& plan) {
                                      return tile == plan.config;
                                  });
            };
            if (group->is_open() && std::any_of(displays.begin(), displays.end(), unchanged)) {
                lit.insert(old.name);
            }
        }
    }
    return lit;
}

}  // namespace

Supervisor::Supervisor(EventLoop& loop, bool simulate, Trace* trace, std::function<void()> on_news)
    : on_news_(std::move(on_news)),
      realtime_(may_run_realtime()),
      news_(eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC)),
      engine_{simulate, trace, [this] { eventfd_write(news_.get(), 1); }},
      news_watch_(loop, news_.get(), [this] { take_news(); }),
      retry_timer_(loop, [this] { open_closed(); }),
      watchdog_timer_(loop, [this] { feed_watchdog(); }) {
    if (!realtime_) {
        warn_of_no_realtime();
    }
    std::uint64_t usec = 0;
    if (sd_watchdog_enabled(0, &usec) > 0) {
        watchdog_period_ = std::chrono::microseconds(usec) / 4;
        watchdog_timer_.set_after(watchdog_period_);
    }
}

void Supervisor::rearrange(std::span<const DisplayConfig> displays, const Attach& attach) {
    const std::set<std::string> lit = still_lit(groups_, displays);
    const std::vector<GroupPlan> plans = plan_groups(displays);
    const auto group_for = [&](const GroupPlan& plan) {
        return std::find_if(groups_.begin(), groups_.end(),
                            [&](const auto& group) { return group->plan() == plan; });
    };
    for (const GroupPlan& plan : plans) {
        if (group_for(plan) == groups_.end()) {
            groups_.push_back(std::make_unique<Group>(engine_, plan, lit));
        }
    }
    for (const GroupPlan& plan : plans) {
        for (std::size_t place = 0; place < plan.displays.size(); ++place) {
            attach(plan.displays[place].name, **group_for(plan), place);
        }
    }
    for (auto& group : groups_) {
        if (std::find(plans.begin(), plans.end(), group->plan()) == plans.end()) {
            group->stop();
            leaving_.push_back(std::move(group));
        }
    }
    std::erase(groups_, nullptr);
    open_closed();
}

void Supervisor::open_closed() {
    // The old groups let go of their lines before the new ones ask for them. A slow one may take
    // seconds to finish its frame, so the main thread does not wait for that.
    std::erase_if(leaving_, [](const auto& group) {
        group->close_if_ended();
        return !group->is_open();
    });
    bool has_opened = false;
    for (const auto& group : groups_) {
        if (group->is_open() || !leaving_.empty()) {
            continue;
        }
        group->open();
        has_opened |= group->is_open();
        if (!group->is_open()) {
            retry_timer_.set_after(retry_period);
        } else if (!engine_.simulate) {
            warn_of_bus_pins(group->plan());
        }
    }
    if (has_opened && !lock_memory() && realtime_ && !std::exchange(has_warned_of_memory_, true)) {
        spdlog::warn("cannot lock memory, so paging may delay frames; raise `ulimit -l`");
    }
    on_news_();
}

void Supervisor::take_news() {
    eventfd_t count = 0;
    eventfd_read(news_.get(), &count);
    for (const auto& group : groups_) {
        group->close_if_ended();
        if (!group->problem().empty() && !retry_timer_.is_set()) {
            retry_timer_.set_after(first_retry);
        }
    }
    if (leaving_.empty()) {
        on_news_();
    } else {
        open_closed();
    }
}

void Supervisor::feed_watchdog() {
    bool all_alive = true;
    for (const auto* groups : {&groups_, &leaving_}) {
        for (const auto& group : *groups) {
            all_alive &= group->take_pulse();
        }
    }
    if (all_alive) {
        sd_notify(0, "WATCHDOG=1");
    }
    watchdog_timer_.set_after(watchdog_period_);
}

}  // namespace aipled
