#pragma once

#include <filesystem>
#include <variant>

namespace aipled {

struct CommandLine {
    std::filesystem::path config;
    bool user = false;
    bool simulate = false;
    bool check = false;
    bool debug = false;
    /// Empty for none.
    std::filesystem::path trace;
    std::filesystem::path state_directory;
};

/// Gives an exit status instead when it has printed the help, the version or a mistake.
std::variant<CommandLine, int> read_command_line(int argc, char** argv);

}  // namespace aipled
