#include "client/values.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdlib>

#include "client/errors.hpp"
#include "text/letter_case.hpp"
#include "text/printable.hpp"

namespace aipled::client {
namespace {

using namespace std::chrono_literals;

struct Unit {
    std::string_view name;
    std::chrono::milliseconds length;
};
constexpr std::array<Unit, 6> units{
    {{"d", 24h}, {"h", 1h}, {"m", 1min}, {"s", 1s}, {"ms", 1ms}, {"min", 1min}}};
// The daemon's doubles hold every whole number up to here.
constexpr double max_milliseconds = 0x1p53;

[[noreturn]] void refuse(std::string_view what, std::string_view word, std::string_view wanted) {
    throw UsageError{fmt::format("{}: {} is not {}", what, in_quotes(word), wanted)};
}

std::string_view take(std::string_view& text, std::size_t count) {
    const std::string_view front = text.substr(0, count);
    text.remove_prefix(front.size());
    return front;
}

template <typename T, typename... Base>
bool read_all(std::string_view text, T& value, Base... base) {
    const char* end = text.data() + text.size();
    const auto result = std::from_chars(text.data(), end, value, base...);
    return result.ec == std::errc{} && result.ptr == end;
}

/// "5:00" as "5m00s" and "1:30:00" as "1h30m00s". Anything else stays as it is.
std::string with_units(std::string text) {
    const std::string given = text;
    std::size_t end = text.size();
    for (const char unit : {'m', 'h'}) {
        if (end > 3 && text[end - 3] == ':' && text[end - 2] <= '5') {
            text[end -= 3] = unit;
        }
    }
    const bool is_plain = given.find_first_not_of("0123456789:") == std::string::npos;
    return is_plain && end != text.size() ? text + 's' : given;
}

}  // namespace

std::string_view trimmed(std::string_view word, std::string_view blanks) {
    take(word, word.find_first_not_of(blanks));
    return word.substr(0, word.find_last_not_of(blanks) + 1);
}

std::int64_t parse_integer(std::string_view what, std::string_view word, std::int64_t least,
                           std::int64_t most) {
    std::int64_t value = 0;
    if (!read_all(trimmed(word), value)) {
        refuse(what, word, "a whole number");
    }
    if (value < least || value > most) {
        refuse(what, word, fmt::format("between {} and {}", least, most));
    }
    return value;
}

double parse_number(std::string_view what, std::string_view word) {
    // The program never leaves the C locale. A value past a double's range becomes infinity.
    const std::string text{trimmed(word)};
    char* end = nullptr;
    const double value = std::strtod(text.c_str(), &end);
    if (text.empty() || end != text.c_str() + text.size()) {
        refuse(what, word, "a number such as 42, -0.5 or 0x1f");
    }
    return value;
}

std::chrono::milliseconds parse_duration(std::string_view what, std::string_view word) {
    const std::string text = with_units(lower_case(trimmed(word)));
    if (text == "0") {
        return {};
    }
    constexpr std::string_view numeric = "0123456789.";
    std::string_view rest = text;
    double total = 0;
    do {
        const std::string_view amount = take(rest, rest.find_first_not_of(numeric));
        const std::string_view name = trimmed(take(rest, rest.find_first_of(numeric)));
        const auto* unit = std::find_if(units.begin(), units.end(),
                                        [&](const Unit& known) { return known.name == name; });
        double count = 0;
        if (unit == units.end() || !read_all(amount, count)) {
            refuse(what, word, "a duration such as 500ms, 5s, 1h30m or 5:00");
        }
        total += count * static_cast<double>(unit->length.count());
    } while (!rest.empty());
    if (total > max_milliseconds) {
        throw UsageError{fmt::format("{}: {} is too long", what, in_quotes(word))};
    }
    // 0 often means "never", so a short time must not round to it.
    return std::chrono::milliseconds{total > 0 ? std::max(1LL, std::llround(total)) : 0};
}

std::string parse_choice(std::string_view what, std::string_view word, std::string_view choices) {
    std::string wanted = lower_case(word);
    std::vector<std::string_view> known;
    for (; !choices.empty(); take(choices, 1)) {
        known.push_back(take(choices, choices.find('|')));
    }
    if (std::find(known.begin(), known.end(), wanted) == known.end()) {
        refuse(what, word, fmt::format("one of {}", fmt::join(known, ", ")));
    }
    return wanted;
}

std::vector<std::uint8_t> parse_hex(std::string_view what, std::string_view word) {
    std::vector<std::uint8_t> bytes;
    std::string_view rest = word;
    const auto skip_separators = [&] { take(rest, rest.find_first_not_of(" \t\r\n,:")); };
    for (skip_separators(); !rest.empty(); skip_separators()) {
        if (rest.starts_with("0x")) {
            take(rest, 2);
        }
        const std::string_view pair = take(rest, 2);
        if (pair.size() != 2 || !read_all(pair, bytes.emplace_back(), 16)) {
            refuse(what, word, "hexadecimal with two digits a byte, such as 3f065b4f");
        }
    }
    return bytes;
}

std::string format_hex(std::span<const std::uint8_t> bytes) {
    return fmt::format("{:02x}", fmt::join(bytes, ""));
}

std::string format_duration(std::chrono::milliseconds duration) {
    if (duration < 1s) {
        return fmt::format("{}ms", duration.count());
    }
    duration = std::chrono::ceil<std::chrono::seconds>(duration);
    std::string text;
    for (const Unit& unit : units) {
        if (duration >= unit.length) {
            text += fmt::format("{}{}", duration / unit.length, unit.name);
            duration %= unit.length;
        }
    }
    return text;
}

}  // namespace aipled::client
