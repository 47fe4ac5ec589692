#include "system/wall_clock.hpp"

#include <sys/timerfd.h>

#include <limits>

#include "system/clock_check.hpp"

namespace aipled {
namespace {

Nanos wall_time() {
    return std::chrono::system_clock::now().time_since_epoch();
}

}  // namespace

WallClock::WallClock(EventLoop& loop, std::function<void()> on_jump)
    : on_jump_(std::move(on_jump)),
      steps_(timerfd_create(CLOCK_REALTIME, TFD_NONBLOCK | TFD_CLOEXEC)),
      step_watch_(loop, steps_.get(),
                  [this] {
                      arm();
                      stepped_ = true;
                      review();
                      on_jump_();
                  }),
      review_timer_(loop, [this] { review(); }),
      time_service_(loop, [this] { review(); }) {
    arm();
}

Moment WallClock::now() const {
    return {real_clock().now(), wall_time(), is_set_};
}

void WallClock::trust(bool trusted) {
    trusted_ = trusted;
    review();
}

void WallClock::arm() {
    // A timer that never expires, but is cancelled by each step of the clock.
    itimerspec never{};
    never.it_value.tv_sec = std::numeric_limits<time_t>::max();
    timerfd_settime(steps_.get(), TFD_TIMER_ABSTIME | TFD_TIMER_CANCEL_ON_SET, &never, nullptr);
}

void WallClock::review() {
    const auto is_known = [this] {
        return trusted_ || clock_is_set(wall_time(), stepped_ || time_service_.is_settled());
    };
    if (!is_known() && has_ntp_daemon()) {
        time_service_.poll();
    }
    const bool was_set = std::exchange(is_set_, is_known());
    if (!is_set_) {
        // A time service that finds the clock nearly right does not step it.
        review_timer_.set_after(std::chrono::seconds(2));
    }
    if (is_set_ != was_set) {
        on_jump_();
    }
}

}  // namespace aipled
