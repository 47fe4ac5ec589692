#pragma once

#include "engine/group.hpp"
#include "system/descriptor.hpp"
#include "system/event_loop.hpp"

namespace aipled {

/// Owns the groups: opens their ports again when those come back, and feeds systemd's watchdog
/// while all their threads make progress.
class Supervisor {
public:
    using Attach = std::function<void(const std::string& display, Group&, std::size_t place)>;

    /// `on_news` runs whenever a group's channels or ports need a look.
    Supervisor(EventLoop& loop, bool simulate, Trace* trace, std::function<void()> on_news);

    bool is_realtime() const { return realtime_; }

    /// Keeps the groups whose plans are unchanged and replaces the others. Every display is
    /// attached to its group before an old group goes or a new one sends.
    void rearrange(std::span<const DisplayConfig> displays, const Attach& attach);

private:
    void open_closed();
    void take_news();
    void feed_watchdog();

    std::function<void()> on_news_;
    bool realtime_;
    bool has_warned_of_memory_ = false;
    Descriptor news_;
    Engine engine_;
    std::vector<std::unique_ptr<Group>> groups_;
    /// Replaced by a reload, and still finishing.
    std::vector<std::unique_ptr<Group>> leaving_;
    InputWatch news_watch_;
    Timer retry_timer_;
    Nanos watchdog_period_{};
    Timer watchdog_timer_;
};

}  // namespace aipled
