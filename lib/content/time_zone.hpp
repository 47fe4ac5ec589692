#pragma once

#include <cctz/time_zone.h>

#include <chrono>
#include <ctime>
#include <optional>
#include <string>

namespace aipled {

class TimeZone {
public:
    /// A name from the system's list of zones, or empty for whichever zone the system is in at
    /// each look-up. Throws Refusal.
    explicit TimeZone(const std::string& name);

    /// With `tm_gmtoff` and `tm_zone`.
    std::tm local(std::chrono::seconds since_epoch) const;

private:
    std::optional<cctz::time_zone> named_;
};

}  // namespace aipled
