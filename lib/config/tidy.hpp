#pragma once

#include <string>
#include <string_view>

namespace aipled::config {

/// Turns decoded text as people write it into TOML that is safe to parse, line for line. Comments
/// go, whatever their encoding. Outside quotes, letters become lower case, invisible characters
/// go and odd spaces become plain ones. Throws Mistake for what the parser would explain badly or
/// overflow its stack on.
std::string tidied(std::string_view text);

}  // namespace aipled::config
