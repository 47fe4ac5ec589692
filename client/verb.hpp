#pragma once

#include <chrono>
#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace aipled::client {

/// `choices` is a choice that may be given many times.
enum class Type { toggle, text, choice, choices, integer, number, duration, duration_or_auto };

/// A toggle is a bool, text and a choice are strings, and the others follow in order.
using Argument = std::variant<bool, std::string, std::int64_t, double, std::chrono::milliseconds>;
using Arguments = std::map<std::string, Argument, std::less<>>;

struct Flag {
    /// Without the dashes.
    std::string_view name;
    Type type;
    /// What stands for the value in help; for a choice, the words with '|' between them.
    std::string_view value;
    std::string_view help;
    /// Whether it goes to the daemon as the option of the same name.
    bool is_option = true;
};

struct Operand {
    enum class Count { one, optional, any };

    std::string_view name;
    std::string_view help;
    Count count = Count::one;
};

struct Action;
struct Invocation;

struct Work {
    /// As a command: returns the exit status. A family has none.
    int (*run)(const Invocation&) = nullptr;
    /// Only for a verb that changes a display.
    Action (*act)(const Invocation&) = nullptr;
};

struct Verb {
    /// One word, or a family's name and one word.
    std::string_view name;
    std::string_view summary;
    Work work;
    std::vector<Operand> operands;
    std::vector<Flag> flags;
    /// For help: shell commands, one a line. The tests run them.
    std::string_view examples;
};

/// Where the daemon is.
struct BusAddress {
    bool user = false;
    /// USER@HOST, or empty for this machine.
    std::string host;
};

/// A command line, with its flags checked and converted.
struct Invocation {
    const Verb* verb = nullptr;
    BusAddress bus;
    bool json = false;
    std::vector<std::string> operands;
    /// Whether the last operand came after "--".
    bool ends_literally = false;
    /// Whether that operand came from a pipe or the like, so that one that is no number gives
    /// dashes.
    bool is_from_source = false;
    /// Only those that were given.
    Arguments flags;
    /// The words of each flag of the type `choices`, given or not.
    std::map<std::string_view, std::set<std::string>> choices;
    /// For `image`: the picture's bytes, in which case no file is opened.
    std::optional<std::vector<std::uint8_t>> input;
    /// For `image`: a lower limit than the usual ones on the pixels in all frames together.
    std::optional<std::uint64_t> max_pixels;

    bool has(std::string_view name) const { return flags.contains(name); }

    template <typename T>
    std::optional<T> flag(std::string_view name) const {
        const auto found = flags.find(name);
        return found == flags.end() ? std::nullopt : std::optional{std::get<T>(found->second)};
    }

    /// The given flags that are the daemon's options.
    Arguments options() const {
        Arguments options = flags;
        for (const Flag& known : verb->flags) {
            if (!known.is_option) {
                options.erase(std::string{known.name});
            }
        }
        return options;
    }
};

std::span<const Verb> all_verbs();

}  // namespace aipled::client
