#pragma once

#include <string>
#include <string_view>

namespace aipled {

/// `text` as valid UTF-8 that is safe on a terminal, in a log and as a D-Bus string. Bad bytes,
/// control characters, changes of writing direction and noncharacters become escapes such as
/// `\xff`, `\n` and `\u{fffe}`. Applying it twice changes nothing more.
std::string printable(std::string_view text);

/// The same in double quotes, cut short with "..." after 80 characters.
std::string in_quotes(std::string_view text);

}  // namespace aipled
