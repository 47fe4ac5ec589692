#pragma once

#include <string_view>

#include "config/value.hpp"

namespace aipled::config {

/// The top table of a file's bytes. Throws Mistake.
Value parse_document(std::string_view bytes);

}  // namespace aipled::config
