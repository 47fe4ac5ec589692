#include "config/value.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <iterator>

#include "config/limits.hpp"
#include "text/letter_case.hpp"
#include "text/nearest.hpp"
#include "text/printable.hpp"

namespace aipled::config {
namespace {

std::string_view trimmed(std::string_view text) {
    text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
    return text.substr(0, text.find_last_not_of(" \t") + 1);
}

std::string digits_of(std::string_view word) {
    std::string digits{word};
    std::erase_if(digits, [](char c) { return c < '0' || c > '9'; });
    return digits;
}

std::string described(const Value& value) {
    switch (value.type) {
        case Value::Type::boolean:
            return value.amount != 0 ? "true" : "false";
        case Value::Type::number:
            return fmt::format("{}", value.amount);
        case Value::Type::text:
            return in_quotes(value.content);
        case Value::Type::list:
            return fmt::format("a list of {}", value.children.size());
        case Value::Type::table:
            return "a table";
        case Value::Type::date:
            break;
    }
    return "a date or time";
}

}  // namespace

std::string listed(std::span<const std::string_view> words, std::string_view last) {
    std::string out;
    for (std::size_t index = 0; index < words.size(); ++index) {
        if (index > 0) {
            out += index + 1 < words.size() ? ", " : fmt::format(" {} ", last);
        }
        out += words[index];
    }
    return out;
}

Mistake Value::must_be(std::string_view wanted) const {
    return {line, "{} must be {}, not {}", key, wanted, described(*this)};
}

bool Value::boolean() const {
    if (type == Type::boolean) {
        return amount != 0;
    }
    const std::string word = lower_case(trimmed(content));
    if (word != "true" && word != "false") {
        throw must_be("true or false");
    }
    return word == "true";
}

std::optional<double> Value::as_number() const {
    if (type == Type::number) {
        return amount;
    }
    const std::string_view digits = trimmed(content);
    const char* const end = digits.data() + digits.size();
    double parsed = 0;
    const auto result = std::from_chars(digits.data(), end, parsed, std::chars_format::fixed);
    if (result.ec != std::errc() || result.ptr != end) {
        return std::nullopt;
    }
    return parsed;
}

double Value::number(double least, double most) const {
    const std::optional<double> given = as_number();
    if (given && *given >= least && *given <= most) {
        return *given;
    }
    throw must_be(fmt::format("a number from {} to {}", least, most));
}

unsigned Value::integer(unsigned least, unsigned most) const {
    const std::optional<double> given = as_number();
    if (given && *given >= least && *given <= most && *given == std::floor(*given)) {
        return static_cast<unsigned>(*given);
    }
    throw must_be(least == most ? std::to_string(least)
                                : fmt::format("a whole number from {} to {}", least, most));
}

std::string Value::text() const {
    if (type != Type::text) {
        throw must_be("text in quotes");
    }
    std::string inner(trimmed(content));
    if (printable(inner) != inner) {
        throw must_be("text without control characters");
    }
    return inner;
}

std::string Value::filled_text() const {
    std::string inner = text();
    if (inner.empty()) {
        throw Mistake(line, "{} is empty", key);
    }
    return inner;
}

std::size_t Value::choice(std::span<const std::string_view> words) const {
    if (type != Type::text) {
        throw must_be(listed(words, "or") + ", in quotes");
    }
    const std::string word = lower_case(trimmed(content));
    const auto found = std::find(words.begin(), words.end(), word);
    if (found == words.end()) {
        // Another number names another part, and is no slip of the finger.
        std::vector<std::string_view> alike;
        std::copy_if(words.begin(), words.end(), std::back_inserter(alike),
                     [&](std::string_view known) { return digits_of(known) == digits_of(word); });
        throw Mistake(line, "unknown {} {} (it can be {}){}", key, in_quotes(content),
                      listed(words, "or"), did_you_mean(word, alike));
    }
    return found - words.begin();
}

const std::vector<Value>& Value::list(std::string_view example) const {
    if (type != Type::list) {
        throw must_be(fmt::format("a list such as {}", example));
    }
    return children;
}

const std::vector<Value>& Value::table(std::string_view example) const {
    if (type != Type::table) {
        throw must_be(fmt::format("a table such as {}", example));
    }
    return children;
}

const Value* Value::find(std::string_view name) const {
    const auto found = std::find_if(children.begin(), children.end(),
                                    [&](const Value& entry) { return entry.key == name; });
    return found == children.end() ? nullptr : &*found;
}

void Value::allow_only(std::span<const std::string_view> known) const {
    for (const Value& entry : children) {
        if (std::find(known.begin(), known.end(), entry.key) == known.end()) {
            throw Mistake(entry.line, "unknown key {} (here there can be {}){}",
                          in_quotes(entry.key), listed(known, "and"),
                          did_you_mean(entry.key, known));
        }
    }
}

const std::string& Value::name_of(std::string_view thing) const {
    if (key.empty() || key.size() > max_name_bytes || key[0] < 'a' || key[0] > 'z' ||
        key.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-") != std::string::npos) {
        throw Mistake(line,
                      "{} cannot be the name of {}: begin with a letter, and use at most {} of a "
                      "to z, 0 to 9 and \"-\"",
                      in_quotes(key), thing, max_name_bytes);
    }
    return key;
}

}  // namespace aipled::config
