#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace aipled::client {

/// Writes to standard output with no buffer. False if its reader has gone; throws Failure on any
/// other error.
bool print(std::string_view text);

/// Writes to standard error, which is for the user and never parsed.
void prompt(std::string_view text);

/// Writes "ledctl: MESSAGE" as one harmless line to standard error.
void complain(std::string_view message);

/// Prints harmless text in aligned columns.
void print_table(std::vector<std::vector<std::string>> rows);

}  // namespace aipled::client
