#pragma once

#include <span>
#include <string>
#include <string_view>

namespace aipled {

/// `; did you mean "x"?` with the known word that `word` most resembles, to end a message with.
/// Empty if none is near. Letter case does not count, and the first of equals wins.
std::string did_you_mean(std::string_view word, std::span<const std::string_view> known);

}  // namespace aipled
