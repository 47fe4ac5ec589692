#include "content/option_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "text/nearest.hpp"
#include "text/printable.hpp"

namespace aipled {
namespace {

[[noreturn]] void refuse(std::string_view name, std::string_view wanted, const OptionValue& value,
                         std::string_view hint = {}) {
    std::string given;
    if (const auto* text = std::get_if<std::string>(&value)) {
        given = in_quotes(*text);
    } else if (const auto* number = std::get_if<double>(&value)) {
        given = fmt::format("{}", *number);
    } else {
        given = std::get<bool>(value) ? "true" : "false";
    }
    throw Refusal(Refusal::Cause::invalid_argument,
                  fmt::format("option \"{}\" must be {}, not {}{}", name, wanted, given, hint));
}

std::optional<double> number_within(const OptionValue& value, double min, double max) {
    const auto* number = std::get_if<double>(&value);
    if (number && *number >= min && *number <= max) {
        return *number;
    }
    return std::nullopt;
}

}  // namespace

OptionReader::OptionReader(const Options& options) : options_(options) {
    if (options.size() > max_options) {
        throw Refusal(
            Refusal::Cause::limit_exceeded,
            fmt::format("the call has {} options; the limit is {}", options.size(), max_options));
    }
}

const OptionValue* OptionReader::find(std::string_view name) {
    known_.push_back(name);
    const auto found = options_.find(name);
    return found == options_.end() ? nullptr : &found->second;
}

std::int64_t OptionReader::integer(std::string_view name, std::int64_t min, std::int64_t max,
                                   std::int64_t fallback) {
    const auto* value = find(name);
    if (!value) {
        return fallback;
    }
    const auto number = number_within(*value, static_cast<double>(min), static_cast<double>(max));
    // The largest int64 rounds up to 2^63 as a double, which does not convert back.
    if (!number || *number != std::floor(*number) || *number >= 0x1p63) {
        refuse(name,
               min == max ? std::to_string(min)
                          : fmt::format("a whole number from {} to {}", min, max),
               *value);
    }
    return static_cast<std::int64_t>(*number);
}

double OptionReader::number(std::string_view name, double min, double max, double fallback) {
    const auto* value = find(name);
    if (!value) {
        return fallback;
    }
    const auto number = number_within(*value, min, max);
    if (!number) {
        refuse(name, fmt::format("a number from {} to {}", min, max), *value);
    }
    return *number;
}

std::optional<std::chrono::milliseconds> OptionReader::duration(std::string_view name,
                                                                std::chrono::milliseconds min) {
    const auto* value = find(name);
    if (!value) {
        return std::nullopt;
    }
    const auto number = number_within(*value, static_cast<double>(min.count()),
                                      static_cast<double>(max_duration.count()));
    if (!number) {
        refuse(name,
               fmt::format("from {} ms to {} days", min.count(),
                           max_duration / std::chrono::hours{24}),
               *value);
    }
    return std::chrono::milliseconds{std::llround(*number)};
}

bool OptionReader::is_word(std::string_view name, std::string_view word) {
    const auto* text = std::get_if<std::string>(find(name));
    return text != nullptr && *text == word;
}

bool OptionReader::flag(std::string_view name) {
    const auto* value = find(name);
    if (!value || *value == OptionValue{false} || *value == OptionValue{0.0}) {
        return false;
    }
    if (*value != OptionValue{true} && *value != OptionValue{1.0}) {
        refuse(name, "true or false", *value);
    }
    return true;
}

std::string OptionReader::text(std::string_view name, std::size_t max_bytes,
                               std::string_view fallback) {
    const auto* value = find(name);
    if (!value) {
        return std::string{fallback};
    }
    const auto* given = std::get_if<std::string>(value);
    if (!given) {
        refuse(name, "a string", *value);
    }
    if (given->size() > max_bytes) {
        throw Refusal(Refusal::Cause::limit_exceeded,
                      fmt::format("option \"{}\" has {} bytes; the limit is {}", name,
                                  given->size(), max_bytes));
    }
    return *given;
}

std::optional<std::size_t> OptionReader::word(std::string_view name,
                                              std::initializer_list<std::string_view> words) {
    const auto* value = find(name);
    if (!value) {
        return std::nullopt;
    }
    const auto* given = std::get_if<std::string>(value);
    const auto* found = given ? std::find(words.begin(), words.end(), *given) : words.end();
    if (found == words.end()) {
        std::string wanted;
        for (const auto& known : words) {
            wanted += wanted.empty() ? "" : &known + 1 == words.end() ? " or " : ", ";
            wanted += known;
        }
        refuse(name, wanted, *value, given ? did_you_mean(*given, words) : "");
    }
    return found - words.begin();
}

void OptionReader::finish() const {
    for (const auto& option : options_) {
        if (std::find(known_.begin(), known_.end(), option.first) == known_.end()) {
            throw Refusal(Refusal::Cause::unknown_option,
                          fmt::format("this call has no option {}{}", in_quotes(option.first),
                                      did_you_mean(option.first, known_)));
        }
    }
}

}  // namespace aipled
