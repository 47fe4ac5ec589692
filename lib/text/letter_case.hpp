#pragma once

#include <string>
#include <string_view>

namespace aipled {

// Only ASCII letters change, whatever the locale.
std::string lower_case(std::string_view text);
std::string upper_case(std::string_view text);

/// A display's own name, from one in any letter case and with '_' for '-'.
std::string display_named(std::string_view name);

}  // namespace aipled
