#pragma once

#include <string>
#include <string_view>

namespace aipled {

// Only ASCII letters change, whatever the locale.
std::string lower_case(std::string_view text);
std::string upper_case(std::string_view text);

}  // namespace aipled
