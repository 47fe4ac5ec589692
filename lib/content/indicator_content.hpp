#pragma once

#include "content/request.hpp"

namespace aipled {

/// The place of the named LED in `Surface::indicators`. Throws Refusal.
unsigned find_indicator(const Surface& surface, std::string_view name);

inline bool blinks(const IndicatorRequest& request) {
    return request.state == "blink";
}

}  // namespace aipled
