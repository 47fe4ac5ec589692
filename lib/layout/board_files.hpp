#pragma once

#include <span>
#include <string_view>

namespace aipled {

/// A file of boards/, as it was when the program was built.
struct BoardFile {
    std::string_view name;
    std::string_view text;
};

std::span<const BoardFile> board_files();

}  // namespace aipled
