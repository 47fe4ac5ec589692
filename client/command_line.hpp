#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "client/verb.hpp"

namespace aipled::client {

/// The value of a flag other than a toggle. Throws UsageError.
Argument parse_flag(const Flag& flag, const std::string& word);

/// Reads the words after the program's name. Gives nothing if they ask for help or the version,
/// which it prints. Throws UsageError.
std::optional<Invocation> parse_command_line(std::span<const std::string_view> words);

}  // namespace aipled::client
