#pragma once

#include <sys/types.h>

#include <filesystem>
#include <string>
#include <vector>

#include "ports/clock.hpp"

namespace aipled::bench {

/// A program that runs for as long as this lives.
class Process {
public:
    /// Its standard error goes to `log`.
    explicit Process(std::vector<std::string> words,
                     const std::filesystem::path& log = "/dev/null");
    ~Process();
    Process(const Process&) = delete;
    Process& operator=(const Process&) = delete;

    pid_t id() const { return id_; }
    /// Of all its threads.
    Nanos cpu_time() const;
    double resident_megabytes() const;

private:
    pid_t id_ = 0;
};

}  // namespace aipled::bench
