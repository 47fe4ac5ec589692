#pragma once

#include <stdexcept>
#include <string>

namespace aipled {

/// Why a call was turned down. The message is valid UTF-8 with no control characters.
struct Refusal : std::runtime_error {
    enum class Cause { invalid_argument, unknown_option, limit_exceeded };

    Refusal(Cause why, const std::string& message) : std::runtime_error(message), cause(why) {}

    Cause cause;
};

}  // namespace aipled
