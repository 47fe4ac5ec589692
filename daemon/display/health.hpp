#pragma once

#include <string>

#include "chips/driver.hpp"

namespace aipled {

struct Health {
    enum class State { ok, degraded, absent };

    State state = State::ok;
    /// The cause, and what to do about it.
    std::string detail;

    const char* name() const;
    bool operator==(const Health&) const = default;
};

Health health_of(Trouble trouble);

}  // namespace aipled
