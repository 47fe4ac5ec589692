#pragma once

#include <initializer_list>
#include <optional>

#include "content/request.hpp"

namespace aipled {

/// Takes typed values out of a call's options, which must outlive it, as must the names that it is
/// given. Each member throws Refusal for a value of the wrong type or out of range.
class OptionReader {
public:
    explicit OptionReader(const Options& options);

    bool has(std::string_view name) const { return options_.contains(name); }

    std::int64_t integer(std::string_view name, std::int64_t min, std::int64_t max,
                         std::int64_t fallback);
    double number(std::string_view name, double min, double max, double fallback);
    /// Milliseconds, up to `max_duration`.
    std::optional<std::chrono::milliseconds> duration(std::string_view name,
                                                      std::chrono::milliseconds min);
    /// Whether the option is just this string, which then counts as read.
    bool is_word(std::string_view name, std::string_view word);
    /// False if absent. Takes 0 and 1 too.
    bool flag(std::string_view name);
    std::string text(std::string_view name, std::size_t max_bytes, std::string_view fallback);

    /// One of `words`, which are in the order of `Enum`.
    template <typename Enum>
    std::optional<Enum> choice(std::string_view name,
                               std::initializer_list<std::string_view> words) {
        if (const auto index = word(name, words)) {
            return static_cast<Enum>(*index);
        }
        return std::nullopt;
    }

    /// Refuses any option that has not been read.
    void finish() const;

private:
    const OptionValue* find(std::string_view name);
    std::optional<std::size_t> word(std::string_view name,
                                    std::initializer_list<std::string_view> words);

    const Options& options_;
    std::vector<std::string_view> known_;
};

}  // namespace aipled
