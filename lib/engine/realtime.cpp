#include "engine/realtime.hpp"

#include <sched.h>
#include <sys/mman.h>
#include <sys/prctl.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <system_error>

namespace aipled {
namespace {

using namespace std::chrono_literals;

// Only the part that is touched takes memory; the rest is room for sanitizers and large pages.
constexpr std::size_t stack_size = 256 * 1024;
constexpr std::size_t stack_in_use = 16 * 1024;

bool set_priority(Priority priority) {
    sched_param parameters{};
    parameters.sched_priority = static_cast<int>(priority);
    return pthread_setschedparam(pthread_self(), SCHED_FIFO, &parameters) == 0;
}

[[gnu::noinline]] void touch_stack() {
    std::array<volatile char, stack_in_use> stack;
    for (std::size_t offset = 0; offset < stack.size(); offset += 1024) {
        stack[offset] = 0;
    }
}

/// Hands out cores from the last down, since interrupts mostly land on the first.
void stay_on_one_core() {
    static std::atomic<unsigned> next = 0;
    cpu_set_t cores;
    if (sched_getaffinity(0, sizeof cores, &cores) != 0) {
        return;
    }
    unsigned skip = next++ % std::max(CPU_COUNT(&cores) - 1, 1);
    int core = CPU_SETSIZE - 1;
    while (!CPU_ISSET(core, &cores) || skip-- > 0) {
        --core;
    }
    CPU_ZERO(&cores);
    CPU_SET(core, &cores);
    sched_setaffinity(0, sizeof cores, &cores);
}

}  // namespace

bool may_run_realtime() {
    int policy = 0;
    sched_param before{};
    pthread_getschedparam(pthread_self(), &policy, &before);
    const bool allowed = set_priority(Priority::deadlines);
    pthread_setschedparam(pthread_self(), policy, &before);
    return allowed;
}

bool lock_memory() {
    // Not MCL_FUTURE: the limit counts address space, and past it every allocation would fail.
    return mlockall(MCL_CURRENT | MCL_ONFAULT) == 0;
}

RealtimeThread::RealtimeThread(const std::string& name, Priority priority,
                               std::function<void()> body)
    : name_(name), priority_(priority), body_(std::move(body)) {
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, stack_size);
    const int error = pthread_create(&thread_, &attributes, run, this);
    pthread_attr_destroy(&attributes);
    if (error != 0) {
        throw std::system_error(error, std::generic_category(), "cannot start a thread");
    }
}

RealtimeThread::~RealtimeThread() {
    pthread_join(thread_, nullptr);
}

void* RealtimeThread::run(void* self) {
    auto& thread = *static_cast<RealtimeThread*>(self);
    prctl(PR_SET_NAME, thread.name_.c_str());
    touch_stack();
    if (thread.priority_ == Priority::deadlines) {
        stay_on_one_core();
    }
    if (!set_priority(thread.priority_)) {
        // Else every sleep of an ordinary thread is 50 µs too long.
        prctl(PR_SET_TIMERSLACK, 1UL);
    }
    thread.body_();
    return nullptr;
}

void Doorbell::wait_until(Nanos moment) {
    timespec time{};
    time.tv_sec = moment / 1s;
    time.tv_nsec = (moment % 1s).count();
    sem_clockwait(&rings_, CLOCK_MONOTONIC, &time);
    while (sem_trywait(&rings_) == 0) {
    }
}

}  // namespace aipled
