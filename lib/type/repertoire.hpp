#pragma once

#include <string>

namespace aipled {

/// A character of the built-in font at its regular size, as a `Drawing`'s rows; empty if it has no
/// shape of its own.
std::string regular_rows_of(char32_t character);

}  // namespace aipled
