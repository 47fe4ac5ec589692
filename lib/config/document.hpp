#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "config/value.hpp"

namespace aipled::config {

/// As much of a regular file as `parse_document` needs. Throws ConfigError.
std::string read_document(const std::filesystem::path& file);

/// The top table of a file's bytes. Throws Mistake.
Value parse_document(std::string_view bytes);

}  // namespace aipled::config
