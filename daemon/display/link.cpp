#include "daemon/display/link.hpp"

#include "content/request.hpp"
#include "daemon/service/logging.hpp"

namespace aipled {
namespace {

using namespace std::chrono_literals;

// Leaves time for the reply within the promised 2 s.
constexpr Nanos patience = 1700ms;
constexpr std::size_t max_waiters = 8192;

constexpr unsigned log_burst = 6;
constexpr Nanos log_interval = 30s;

}  // namespace

Link::Link(EventLoop& loop, std::string name)
    : name_(std::move(name)),
      deadline_timer_(loop, [this] { poll(); }),
      log_(loop, log_burst, log_interval, [this] { log_health(); }) {}

Link::~Link() {
    for (const Waiter& waiter : waiters_) {
        waiter.receipt("the display has gone");
    }
}

void Link::attach(Group& group, std::size_t display, std::string origin) {
    origin_ = std::move(origin);
    if (&group != group_) {
        group_ = &group;
        place_ = display;
        scene_.images.clear();
        outages_ = 0;
    }
}

void Link::post(const std::vector<Image>& images, unsigned brightness) {
    if (images == scene_.images && brightness == scene_.brightness) {
        return;
    }
    ++scene_.number;
    scene_.images = images;
    scene_.brightness = brightness;
    channel().scenes.post(scene_);
    group_->wake();
}

void Link::confirm(Receipt receipt) {
    if (waiters_.size() == max_waiters) {
        throw Refusal(Refusal::Cause::limit_exceeded,
                      fmt::format("the limit is {} calls of Sync waiting at once", max_waiters));
    }
    waiters_.push_back({scene_.number, real_clock().now() + patience, std::move(receipt)});
    poll();
}

void Link::poll() {
    const Report report = group_->is_open() ? channel().reports.take() : Report{};
    if (!group_->problem().empty()) {
        set_health({Health::State::absent, group_->problem()});
    } else if (report.tried > 0) {
        Health health = health_of(report.trouble);
        if (report.trouble > Trouble::slow_keys && scene_.images.size() > 1) {
            health.detail = fmt::format("tile {}: {}", report.tile + 1, health.detail);
        }
        set_health(std::move(health));
    }
    answer_waiters(report);
}

void Link::set_health(Health health) {
    if (health == health_) {
        return;
    }
    outages_ += health.state == Health::State::absent && health.state != health_.state ? 1 : 0;
    health_ = std::move(health);
    ++unlogged_changes_;
    log_.request();
    on_health_change();
}

void Link::answer_waiters(const Report& report) {
    while (!waiters_.empty()) {
        const Waiter& first = waiters_.front();
        const bool sent = report.sent >= first.scene && has_arrived(report.trouble);
        if (!sent && real_clock().now() < first.deadline) {
            deadline_timer_.set(first.deadline);
            return;
        }
        const Receipt receipt = first.receipt;
        waiters_.pop_front();
        receipt(sent ? std::nullopt
                     : std::optional(health_.detail.empty()
                                         ? "the wire is still busy; raise speed-khz"
                                         : health_.detail));
    }
    deadline_timer_.set(std::nullopt);
}

void Link::log_health() {
    const unsigned changes = std::exchange(unlogged_changes_, 0);
    const std::string note = changes > 1 ? fmt::format(" (after {} changes)", changes) : "";
    if (health_.state == Health::State::ok) {
        log_of(name_)->info("display \"{}\" works again{}", name_, note);
    } else {
        log_of(name_)->warn("{}: display \"{}\": {}{}", origin_, name_, health_.detail, note);
    }
}

}  // namespace aipled
