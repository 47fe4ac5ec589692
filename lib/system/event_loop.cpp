#include "system/event_loop.hpp"

#include <csignal>

#include "text/printable.hpp"

namespace aipled {

EventLoop::EventLoop(Report report) : report_(std::move(report)) {
    sd_event* event = nullptr;
    check(sd_event_new(&event), "cannot make an event loop");
    event_.reset(event);
}

void EventLoop::guard(const std::function<void()>& action) const {
    try {
        action();
    } catch (const std::exception& error) {
        report_(printable(error.what()));
    }
}

int EventSource::act() {
    loop_.guard(action_);
    return 0;
}

Timer::Timer(EventLoop& loop, Action action) : EventSource(loop, std::move(action)) {
    // An accuracy of 0 would mean 250 ms.
    constexpr std::uint64_t accuracy_usec = 1;
    sd_event_source* source = nullptr;
    check(sd_event_add_time(loop.get(), &source, CLOCK_MONOTONIC, 0, accuracy_usec,
                            fire<std::uint64_t>, static_cast<EventSource*>(this)),
          "cannot make a timer");
    source_.reset(source);
    set(std::nullopt);
}

void Timer::set(std::optional<Nanos> moment) {
    if (moment) {
        sd_event_source_set_time(source_.get(),
                                 std::chrono::ceil<std::chrono::microseconds>(*moment).count());
    }
    sd_event_source_set_enabled(source_.get(), moment ? SD_EVENT_ONESHOT : SD_EVENT_OFF);
}

bool Timer::is_set() const {
    return sd_event_source_get_enabled(source_.get(), nullptr) > 0;
}

Deferred::Deferred(EventLoop& loop, Action action) : EventSource(loop, std::move(action)) {
    sd_event_source* source = nullptr;
    check(sd_event_add_defer(loop.get(), &source, fire<>, static_cast<EventSource*>(this)),
          "cannot make an event source");
    source_.reset(source);
    enable(false);
}

void Deferred::enable(bool enabled) {
    sd_event_source_set_enabled(source_.get(), enabled ? SD_EVENT_ON : SD_EVENT_OFF);
}

InputWatch::InputWatch(EventLoop& loop, int descriptor, Action action)
    : EventSource(loop, std::move(action)) {
    sd_event_source* source = nullptr;
    check(sd_event_add_io(loop.get(), &source, descriptor, EPOLLIN, fire<int, std::uint32_t>,
                          static_cast<EventSource*>(this)),
          "cannot watch a descriptor");
    source_.reset(source);
}

SignalWatch::SignalWatch(EventLoop& loop, int signal, Action action)
    : EventSource(loop, std::move(action)) {
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, signal);
    pthread_sigmask(SIG_BLOCK, &signals, nullptr);
    sd_event_source* source = nullptr;
    check(sd_event_add_signal(loop.get(), &source, signal, fire<const signalfd_siginfo*>,
                              static_cast<EventSource*>(this)),
          "cannot watch a signal");
    source_.reset(source);
}

}  // namespace aipled
