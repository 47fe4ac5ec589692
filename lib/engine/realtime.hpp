#pragma once

#include <pthread.h>
#include <semaphore.h>

#include <functional>
#include <string>

#include "ports/clock.hpp"

namespace aipled {

/// All stay below the kernel's interrupt threads, which run at 50.
enum class Priority { frames = 40, keys = 41, deadlines = 49 };

/// Whether this process may run threads at every one of those priorities.
bool may_run_realtime();
/// Keeps each page that is mapped now in memory from its first use on; call it again after starting
/// a thread. Returns false if the limit does not allow it.
bool lock_memory();

/// A thread with a small stack that is in memory already, under SCHED_FIFO where that is allowed.
/// A thread with deadlines stays on one core. The destructor waits for `body` to return.
class RealtimeThread {
public:
    /// Throws std::system_error.
    RealtimeThread(const std::string& name, Priority priority, std::function<void()> body);
    ~RealtimeThread();
    RealtimeThread(const RealtimeThread&) = delete;
    RealtimeThread& operator=(const RealtimeThread&) = delete;

private:
    static void* run(void* self);

    std::string name_;
    Priority priority_;
    std::function<void()> body_;
    pthread_t thread_{};
};

/// Wakes a sleeping thread. Ringing never blocks.
class Doorbell {
public:
    Doorbell() { sem_init(&rings_, 0, 0); }
    ~Doorbell() { sem_destroy(&rings_); }
    Doorbell(const Doorbell&) = delete;
    Doorbell& operator=(const Doorbell&) = delete;

    void ring() { sem_post(&rings_); }
    /// Sleeps until it rings or `moment` comes, and forgets all rings so far.
    void wait_until(Nanos moment);

private:
    sem_t rings_{};
};

}  // namespace aipled
