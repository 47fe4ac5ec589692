#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "config/mistake.hpp"

namespace aipled::config {

/// "a, b or c", with `last` as the last joint.
std::string listed(std::span<const std::string_view> words, std::string_view last);

/// A value in the file. Each reader throws a Mistake that says what the key takes.
struct Value {
    enum class Type { boolean, number, text, list, table, date };

    Type type = Type::table;
    /// In lower case. A list's items have the list's key.
    std::string key;
    unsigned line = 1;
    /// A number, or 0 or 1 for a boolean.
    double amount = 0;
    std::string content;
    /// A list's items or a table's entries, in the file's order.
    std::vector<Value> children;

    bool boolean() const;
    /// Numbers may be in quotes.
    std::optional<double> as_number() const;
    double number(double least, double most) const;
    unsigned integer(unsigned least, unsigned most) const;
    /// Without spaces at its ends; it holds no control characters.
    std::string text() const;
    /// The same, and not empty.
    std::string filled_text() const;
    /// Which of `words` this is, in any letter case.
    std::size_t choice(std::span<const std::string_view> words) const;
    /// `example` shows the right form.
    const std::vector<Value>& list(std::string_view example) const;
    const std::vector<Value>& table(std::string_view example) const;

    /// A table's entry, or null.
    const Value* find(std::string_view name) const;
    /// Refuses a table's other keys.
    void allow_only(std::span<const std::string_view> known) const;
    /// The key, which is the user's name for a `thing`.
    const std::string& name_of(std::string_view thing) const;

    /// "KEY must be `wanted`, not VALUE".
    Mistake must_be(std::string_view wanted) const;
};

}  // namespace aipled::config
