#pragma once

#include "system/descriptor.hpp"
#include "system/event_loop.hpp"
#include "system/moment.hpp"
#include "system/time_service.hpp"

namespace aipled {

/// The system clock: what it says, whether it has been set, and when it jumps.
class WallClock {
public:
    /// `on_jump` runs when the time is stepped, or has become known.
    WallClock(EventLoop& loop, std::function<void()> on_jump);

    Moment now() const;
    /// Whether to believe a clock that nothing has set.
    void trust(bool trusted);

private:
    void arm();
    void review();

    std::function<void()> on_jump_;
    Descriptor steps_;
    InputWatch step_watch_;
    Timer review_timer_;
    TimeService time_service_;
    bool trusted_ = false;
    bool stepped_ = false;
    bool is_set_ = false;
};

}  // namespace aipled
