#pragma once

#include <deque>

#include "daemon/display/health.hpp"
#include "engine/group.hpp"
#include "system/throttle.hpp"

namespace aipled {

/// The main thread's end of one display's channel: posts scenes, and knows how they fared.
class Link {
public:
    /// Called once, with the reason if the scene has not gone out.
    using Receipt = std::function<void(const std::optional<std::string>& failure)>;

    Link(EventLoop& loop, std::string name);
    /// Fails the receipts that are still open.
    ~Link();

    /// Post a scene before the group is opened, and attach again before the group goes.
    void attach(Group& group, std::size_t display, std::string origin);
    /// Does nothing if the scene is as the last one.
    void post(const std::vector<Image>& images, unsigned brightness);
    /// Answers within 2 s whether the last scene, or a newer one, has gone out. Throws Refusal.
    void confirm(Receipt receipt);
    /// Takes in the real-time thread's report, and the state of the ports.
    void poll();

    Group& group() const { return *group_; }
    std::size_t place() const { return place_; }
    Channel& channel() const { return group_->channel(place_); }
    const Health& health() const { return health_; }
    std::uint64_t outages() const { return outages_; }

    std::function<void()> on_health_change;

private:
    struct Waiter {
        std::uint64_t scene;
        Nanos deadline;
        Receipt receipt;
    };

    void set_health(Health health);
    void answer_waiters(const Report& report);
    void log_health();

    std::string name_;
    std::string origin_;
    Group* group_ = nullptr;
    std::size_t place_ = 0;
    Scene scene_;
    Health health_;
    std::uint64_t outages_ = 0;
    unsigned unlogged_changes_ = 0;
    std::deque<Waiter> waiters_;
    Timer deadline_timer_;
    Throttle log_;
};

}  // namespace aipled
