#pragma once

#include <fmt/core.h>

#include <stdexcept>
#include <string>
#include <utility>

namespace aipled::config {

/// What is wrong on one line. `parse_config` adds the file's name.
struct Mistake : std::runtime_error {
    template <typename... Args>
    Mistake(unsigned where, fmt::format_string<Args...> cause, Args&&... args)
        : std::runtime_error(fmt::format(cause, std::forward<Args>(args)...)), line(where) {}

    unsigned line;
};

}  // namespace aipled::config
