#pragma once

#include <string>
#include <string_view>

namespace aipled::config {

/// A file's text with UTF-16 turned into UTF-8, and a line feed at the end of every line. Bytes of
/// any other encoding are left as they are. Throws Mistake.
std::string decoded(std::string_view bytes);

}  // namespace aipled::config
