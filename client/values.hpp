#pragma once

#include <chrono>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace aipled::client {

// Each parser throws a UsageError that begins with `what`, the name of the flag or operand.

std::int64_t parse_integer(std::string_view what, std::string_view word, std::int64_t least,
                           std::int64_t most);
/// Decimal, 0x hexadecimal, inf or nan, with a '.' whatever the locale.
double parse_number(std::string_view what, std::string_view word);
/// Such as 500ms, 1.5s, 1h30m, 5:00 or 1:30:00. Only 0 needs no unit.
std::chrono::milliseconds parse_duration(std::string_view what, std::string_view word);
/// One of `choices`, which has '|' between its words, in any letter case.
std::string parse_choice(std::string_view what, std::string_view word, std::string_view choices);
/// Two digits a byte; spaces, commas and colons may stand between bytes.
std::vector<std::uint8_t> parse_hex(std::string_view what, std::string_view word);

/// Words read from files and other commands often come with blanks around them.
std::string_view trimmed(std::string_view word, std::string_view blanks = " \t\r\n");

std::string format_hex(std::span<const std::uint8_t> bytes);
/// As `parse_duration` reads it; from a second up, rounded up to whole seconds.
std::string format_duration(std::chrono::milliseconds duration);

}  // namespace aipled::client
