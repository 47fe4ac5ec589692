#include "client/reading.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <utility>

#include "client/errors.hpp"
#include "client/values.hpp"
#include "text/letter_case.hpp"
#include "text/printable.hpp"

namespace aipled::client {
namespace {

constexpr std::string_view digits = "0123456789";
constexpr std::string_view blanks = " \t\r\n\x1f";
// Stands for the blanks that do not break a line, which also part thousands.
constexpr char narrow_blank = '\x1f';
constexpr std::string_view marks = ".,'\x1f";
constexpr std::array<std::string_view, 6> no_value{"",     "unavailable", "unknown",
                                                   "none", "null",        "n/a"};

std::string plainly(std::string_view text) {
    constexpr std::array<std::pair<std::string_view, std::string_view>, 15> twins{{
        {"\u2212", "-"},
        {"\u2013", "-"},
        {"\u2014", "-"},
        {"\u2010", "-"},
        {"\u2011", "-"},
        {"\u2012", "-"},
        {"\u207b", "-"},
        {"\ufe63", "-"},
        {"\uff0d", "-"},
        {"\uff0b", "+"},
        {"\u2019", "'"},
        {"\u00a0", "\x1f"},
        {"\u202f", "\x1f"},
        {"\u2009", "\x1f"},
        {"\ufeff", ""},
    }};
    std::string plain;
    while (!text.empty()) {
        const auto* twin = std::find_if(twins.begin(), twins.end(), [&](const auto& pair) {
            return text.starts_with(pair.first);
        });
        plain += twin != twins.end() ? twin->second : text.substr(0, 1);
        text.remove_prefix(twin != twins.end() ? twin->first.size() : 1);
    }
    return plain;
}

bool is_among(std::string_view text, std::size_t at, std::string_view letters) {
    return at < text.size() && letters.find(text[at]) != std::string_view::npos;
}

bool is_letter(std::string_view text, std::size_t at) {
    return at < text.size() && (text[at] | 0x20) >= 'a' && (text[at] | 0x20) <= 'z';
}

class Reader {
public:
    Reader(std::string_view what, std::string_view given) : what_(what), given_(given) {}

    Reading read(std::string_view text) const {
        std::size_t start = text.find_first_of(digits);
        if (start == std::string_view::npos) {
            refuse("is not a number such as 42, -0.5 or 21,5°C");
        }
        std::size_t end = start;
        while (is_among(text, end, digits) ||
               (is_among(text, end, marks) && is_among(text, end + 1, digits))) {
            ++end;
        }
        start -= is_among(text, start - 1, ".,") && !is_letter(text, start - 2) ? 1 : 0;
        std::string number = with_a_point(text.substr(start, end - start));

        const std::size_t exponent = end + (is_among(text, end + 1, "+-") ? 2 : 1);
        if (is_among(text, end, "eE") && is_among(text, exponent, digits)) {
            const std::size_t last =
                std::min(text.find_first_not_of(digits, exponent), text.size());
            number += text.substr(end, last - end);
            end = last;
        }
        if (text.find_first_of(digits, end) != std::string_view::npos) {
            refuse("holds more than one number");
        }
        const char sign = sign_in(text.substr(0, start));
        std::string unit{trimmed(text.substr(end), blanks)};
        std::replace(unit.begin(), unit.end(), narrow_blank, ' ');
        const double magnitude = std::strtod(number.c_str(), nullptr);
        return {sign == '-' ? -magnitude : magnitude, sign != 0, unit};
    }

private:
    [[noreturn]] void refuse(std::string_view why) const {
        throw UsageError{fmt::format("{}: {} {}", what_, in_quotes(given_), why)};
    }

    /// A currency sign may stand between the sign and the digits, as in "-$5".
    char sign_in(std::string_view before) const {
        const std::size_t at = before.find_last_of("+-");
        const std::string_view between = at == std::string_view::npos ? "" : before.substr(at + 1);
        const bool has_letters = std::any_of(between.begin(), between.end(), [](char c) {
            return is_letter({&c, 1}, 0);
        });
        if (at == std::string_view::npos ||
            between.find_first_of(":=>") != std::string_view::npos ||
            (has_letters && is_letter(before, at - 1))) {
            return 0;
        }
        if (has_letters ||
            (at > 0 && (is_letter(before, at - 1) || is_among(before, at - 1, "+-") ||
                        is_among(before, at + 1, blanks)))) {
            refuse(fmt::format("is ambiguous: its {} may be a sign or not", before[at]));
        }
        return before[at];
    }

    /// Digits and marks, as digits and at most one point.
    std::string with_a_point(std::string_view number) const {
        const std::size_t last = number.find_last_of(marks);
        const bool has_decimals = is_among(number, last, ".,") && number.find(number[last]) == last;
        const std::string_view whole = has_decimals ? number.substr(0, last) : number;
        const std::string_view decimals = has_decimals ? number.substr(last + 1) : "";
        const std::size_t first = whole.find_first_of(marks);
        if (first == std::string_view::npos) {
            if (is_among(number, last, ",") && decimals.size() == 3 && !whole.empty() &&
                whole.size() <= 3 && whole[0] != '0') {
                refuse(fmt::format("is ambiguous; write {0}.{1} or {0}{1}", whole, decimals));
            }
            return fmt::format("{}.{}", whole, decimals);
        }
        // Points alone are rather an address or a date.
        bool is_thousands = first >= 1 && first <= 3 && (whole.size() - first) % 4 == 0 &&
                            (has_decimals || whole[first] != '.');
        std::string plain;
        for (std::size_t at = 0; at < whole.size(); ++at) {
            const bool is_mark = at >= first && (at - first) % 4 == 0;
            is_thousands &= is_mark ? whole[at] == whole[first] : is_among(whole, at, digits);
            plain += whole.substr(at, is_mark ? 0 : 1);
        }
        if (!is_thousands) {
            refuse("holds more than one number");
        }
        return fmt::format("{}.{}", plain, decimals);
    }

    std::string_view what_;
    std::string_view given_;
};

}  // namespace

Reading parse_reading(std::string_view what, std::string_view text) {
    const std::string plain{trimmed(plainly(text), blanks)};
    if (std::find(no_value.begin(), no_value.end(), lower_case(plain)) != no_value.end()) {
        return {};
    }
    char* end = nullptr;
    const double value = std::strtod(plain.c_str(), &end);
    if (end == plain.c_str() + plain.size()) {
        return {value, is_among(plain, 0, "+-")};
    }
    return Reader{what, text}.read(plain);
}

}  // namespace aipled::client
