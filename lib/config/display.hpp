#pragma once

#include "config/config.hpp"
#include "config/sharing.hpp"
#include "config/value.hpp"

namespace aipled::config {

/// Reads one `[display.NAME]` table, all but its `origin`, and adds its chips to `sharing`.
DisplayConfig read_display(const Value& table, const std::map<std::string, FontConfig>& fonts,
                           Sharing& sharing);

}  // namespace aipled::config
