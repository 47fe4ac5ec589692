#include "process.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

#include "system/handle.hpp"

namespace aipled::bench {

Process::Process(std::vector<std::string> words, const std::filesystem::path& log) {
    std::vector<char*> arguments(words.size() + 1);
    std::transform(words.begin(), words.end(), arguments.begin(),
                   [](std::string& word) { return word.data(); });
    posix_spawn_file_actions_t quiet;
    posix_spawn_file_actions_init(&quiet);
    posix_spawn_file_actions_addopen(&quiet, STDERR_FILENO, log.c_str(),
                                     O_WRONLY | O_CREAT | O_TRUNC, 0600);
    const int error = posix_spawn(&id_, arguments[0], &quiet, nullptr, arguments.data(), environ);
    posix_spawn_file_actions_destroy(&quiet);
    check(-error, ("cannot start " + words[0]).c_str());
}

Process::~Process() {
    kill(id_, SIGTERM);
    waitpid(id_, nullptr, 0);
}

Nanos Process::cpu_time() const {
    clockid_t clock{};
    timespec time{};
    check(-clock_getcpuclockid(id_, &clock), "no CPU clock");
    clock_gettime(clock, &time);
    return std::chrono::seconds(time.tv_sec) + Nanos(time.tv_nsec);
}

double Process::resident_megabytes() const {
    // Exact, unlike the kernel's running count.
    std::ifstream totals(fmt::format("/proc/{}/smaps_rollup", id_));
    std::string word;
    while (totals >> word && word != "Rss:") {
    }
    double kilobytes = 0;
    totals >> kilobytes;
    return kilobytes * 1024 / 1e6;
}

}  // namespace aipled::bench
