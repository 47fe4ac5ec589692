#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "client/verb.hpp"

namespace aipled::client {

// CLI11 would read "-5°C" and "--:--" as flags, "++" as the end of a verb and "on" as a verb. So
// we decide what is a value, and hand each one over behind a mark that CLI11 gives no meaning.

extern const std::vector<Flag> global_flags;

struct MarkedWords {
    /// Nothing if no verb was named; a family if its second word is missing.
    const Verb* verb = nullptr;
    std::vector<std::string> words;
    /// Whether the last operand came after "--".
    bool ends_literally = false;
};

/// Finds the verb and marks the values. Throws UsageError for an unknown verb or flag.
MarkedWords mark_values(std::span<const std::string_view> words);
std::string unmarked(std::string_view value);

}  // namespace aipled::client
