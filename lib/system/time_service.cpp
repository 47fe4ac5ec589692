#include "system/time_service.hpp"

#include <utility>

namespace aipled {

TimeService::TimeService(EventLoop& loop, std::function<void()> on_settled)
    : loop_(loop), settled_timer_(loop, [this, on_settled = std::move(on_settled)] {
          bus_.reset();
          on_settled();
      }) {}

void TimeService::poll() {
    const Nanos now = real_clock().now();
    if (is_settled_ || now < next_question_) {
        return;
    }
    next_question_ = now + pause_;
    pause_ *= 2;
    is_settled_ = !ask();
}

bool TimeService::ask() {
    if (!bus_ || sd_bus_is_open(bus_.get()) <= 0) {
        sd_bus* bus = nullptr;
        if (sd_bus_open_system(&bus) < 0) {
            return false;
        }
        bus_.reset(bus);
        // Closing at the loop's exit would first wait for the bus to take what is queued.
        if (sd_bus_set_close_on_exit(bus, 0) < 0 ||
            sd_bus_attach_event(bus, loop_.get(), SD_EVENT_PRIORITY_NORMAL) < 0) {
            return false;
        }
    }
    constexpr const char* name = "org.freedesktop.timedate1";
    return sd_bus_call_method_async(bus_.get(), nullptr, name, "/org/freedesktop/timedate1",
                                    "org.freedesktop.DBus.Properties", "Get", hear, this, "ss",
                                    name, "NTPSynchronized") >= 0;
}

int TimeService::hear(sd_bus_message* reply, void* self, sd_bus_error* /*error*/) {
    int settled = 0;
    if (const sd_bus_error* failure = sd_bus_message_get_error(reply)) {
        // A slow boot may pass; a timedated that is missing or masked will not.
        settled = sd_bus_error_has_names(failure, SD_BUS_ERROR_NO_REPLY, SD_BUS_ERROR_TIMEOUT,
                                         "org.freedesktop.DBus.Error.TimedOut") == 0;
    } else if (sd_bus_message_read(reply, "v", "b", &settled) < 0) {
        settled = 1;
    }
    auto& service = *static_cast<TimeService*>(self);
    if (settled != 0 && !std::exchange(service.is_settled_, true)) {
        service.settled_timer_.set_after({});
    }
    return 0;
}

}  // namespace aipled
