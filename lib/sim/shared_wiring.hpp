#pragma once

#include <pthread.h>

#include "sim/wiring.hpp"

namespace aipled::sim {

/// The wiring as the real-time thread and the main thread share it. The mutex inherits priority, so
/// the real-time thread waits no longer than the other's few steps take.
class SharedWiring {
public:
    /// Holds the mutex, with the wiring brought up to the present. Nobody may wait while one lives.
    class Access {
    public:
        explicit Access(SharedWiring& shared) : shared_(shared) {
            pthread_mutex_lock(&shared_.mutex_);
            // Read under the mutex, so that no other thread can move the wiring past this time.
            time_ = shared_.wiring_.advance(shared_.clock_.now());
        }
        ~Access() { pthread_mutex_unlock(&shared_.mutex_); }
        Access(const Access&) = delete;
        Access& operator=(const Access&) = delete;

        Wiring* operator->() const { return &shared_.wiring_; }
        Nanos time() const { return time_; }

    private:
        SharedWiring& shared_;
        Nanos time_{};
    };

    SharedWiring(Clock& clock, std::span<const LineSetup> lines, EdgeSink* trace)
        : clock_(clock), wiring_(lines, trace) {
        pthread_mutexattr_t attributes;
        pthread_mutexattr_init(&attributes);
        pthread_mutexattr_setprotocol(&attributes, PTHREAD_PRIO_INHERIT);
        // User-mode emulators and some kernels have no priority inheritance.
        if (pthread_mutex_init(&mutex_, &attributes) != 0) {
            pthread_mutex_init(&mutex_, nullptr);
        }
        pthread_mutexattr_destroy(&attributes);
    }
    ~SharedWiring() { pthread_mutex_destroy(&mutex_); }
    SharedWiring(const SharedWiring&) = delete;
    SharedWiring& operator=(const SharedWiring&) = delete;

    Access access() { return Access(*this); }
    Clock& clock() const { return clock_; }
    /// Needs no mutex and does not read the clock.
    bool host_crashed() const { return wiring_.host_crashed(); }

private:
    Clock& clock_;
    pthread_mutex_t mutex_{};
    Wiring wiring_;
};

}  // namespace aipled::sim
