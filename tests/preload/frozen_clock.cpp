#include <chrono>

// Preloaded into the daemon by tests/e2e/test_content.py: a board five minutes into 1970.
std::chrono::system_clock::time_point std::chrono::system_clock::now() noexcept {
    return time_point{minutes{5}};
}
