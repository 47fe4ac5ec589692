#include "ports/clock.hpp"

#include <algorithm>
#include <cerrno>
#include <ctime>

namespace aipled {
namespace {

using namespace std::chrono_literals;

// Going to sleep and waking again costs about this much processor time, so a shorter wait spins.
constexpr Nanos shortest_sleep = 15us;
// A sleeper on an idle core may wake this late, so the end of a wait with a deadline spins.
constexpr Nanos wake_latency = 600us;

// The kernel's tick keeps a core for less than this.
constexpr Nanos tick_length = 150us;

Nanos read(clockid_t clock, int (*get)(clockid_t, timespec*) = clock_gettime) {
    timespec time{};
    get(clock, &time);
    return std::chrono::seconds(time.tv_sec) + Nanos(time.tv_nsec);
}

void sleep_until(Nanos moment) {
    timespec time{};
    time.tv_sec = moment / 1s;
    time.tv_nsec = (moment % 1s).count();
    while (clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &time, nullptr) == EINTR) {
    }
}

class RealClock final : public Clock {
public:
    Nanos now() override { return read(CLOCK_MONOTONIC); }
    void wait_until(Nanos moment) override { wait(moment, 0ns); }
    void meet(Nanos deadline) override { wait(deadline, wake_latency); }
    Nanos cpu_time() override { return read(CLOCK_THREAD_CPUTIME_ID); }

    Nanos next_calm(Nanos earliest, Nanos length) override {
        // The tick comes at whole multiples of the coarse clock's resolution: every 4 ms at HZ=250.
        const Nanos period = read(CLOCK_MONOTONIC_COARSE, clock_getres);
        if (tick_length + length >= period) {
            return earliest;
        }
        const Nanos start = std::max(earliest, earliest - earliest % period + tick_length);
        return start % period + length < period ? start
                                                : start - start % period + period + tick_length;
    }

private:
    void wait(Nanos moment, Nanos spin) {
        Nanos time = now();
        if (moment - spin - time >= shortest_sleep) {
            sleep_until(moment - spin);
        }
        while (time < moment) {
            time = now();
        }
    }
};

}  // namespace

Clock& real_clock() {
    // Never destroyed, so that it still serves code that runs at exit.
    static Clock* const clock = new RealClock;
    return *clock;
}

}  // namespace aipled
