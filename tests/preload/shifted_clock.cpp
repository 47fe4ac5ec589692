#include <chrono>
#include <cstdlib>
#include <ctime>
#include <fstream>

// Preloaded by tests/e2e/rules.py: the clock is ahead by the seconds that a file holds.
std::chrono::system_clock::time_point std::chrono::system_clock::now() noexcept {
    long long shift = 0;
    if (const char* file = std::getenv("AIPLED_CLOCK_SHIFT")) {
        std::ifstream{file} >> shift;
    }
    timespec time{};
    clock_gettime(CLOCK_REALTIME, &time);
    return time_point{seconds{time.tv_sec + shift} + nanoseconds{time.tv_nsec}};
}
