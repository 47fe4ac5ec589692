#include "client/words.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "client/errors.hpp"
#include "text/nearest.hpp"
#include "text/printable.hpp"

namespace aipled::client {

const std::vector<Flag> global_flags{
    {"user", Type::toggle, "", "Use the session bus; AIPLED_BUS=user does the same"},
    {"host", Type::text, "USER@HOST", "Use the system bus of another machine, through ssh"},
    {"json", Type::toggle, "", "Print JSON"},
};

namespace {

constexpr char mark = '\x01';
constexpr std::string_view lower_letters = "abcdefghijklmnopqrstuvwxyz";

bool is_letter(char c) {
    return lower_letters.find(c) != std::string_view::npos;
}

/// "-x" and "--word…" are flags, known or not, so that new flags break no script. "--x--" is not.
bool looks_like_flag(std::string_view word) {
    if (word.size() == 2) {
        return word[0] == '-' && is_letter(word[1]);
    }
    const std::string_view name = word.substr(0, word.find('='));
    return name.size() > 2 && name.starts_with("--") && is_letter(name[2]) && !name.ends_with('-');
}

const Verb& find_verb(const Verb* family, std::string_view word) {
    const std::string prefix = family ? std::string{family->name} + ' ' : "";
    std::vector<std::string_view> known;
    for (const Verb& verb : all_verbs()) {
        if (verb.name.starts_with(prefix) &&
            verb.name.find(' ', prefix.size()) == std::string_view::npos) {
            known.push_back(verb.name.substr(prefix.size()));
            if (known.back() == word) {
                return verb;
            }
        }
    }
    const std::string nearest = word == "help" ? "" : did_you_mean(word, known);
    throw UsageError{
        fmt::format("unknown verb {}{}", in_quotes(prefix + std::string{word}),
                    nearest.empty() ? "; see \"ledctl " + prefix + "--help\"" : nearest)};
}

const Flag& find_flag(const Verb* verb, std::string_view word) {
    const std::string_view name = word.substr(word.find_first_not_of('-'));
    std::vector<std::string> known;
    for (const auto* flags : {&global_flags, verb ? &verb->flags : &global_flags}) {
        for (const Flag& flag : *flags) {
            if (flag.name == name && word.starts_with("--")) {
                return flag;
            }
            known.push_back("--" + std::string{flag.name});
        }
    }
    if (!verb) {
        throw UsageError{
            fmt::format("{} is not a flag that can come before the verb", in_quotes(word))};
    }
    const std::vector<std::string_view> names(known.begin(), known.end());
    const std::string nearest = did_you_mean(word, names);
    throw UsageError{
        fmt::format("{} has no flag {}{}", verb->name, in_quotes(word),
                    nearest.empty() ? "; put -- before a value that looks like a flag" : nearest)};
}

void check_operand_count(const Verb& verb, std::size_t given, std::string_view word) {
    if (given > verb.operands.size() &&
        (verb.operands.empty() || verb.operands.back().count != Operand::Count::any)) {
        throw UsageError{
            fmt::format("{} is one argument too many; put quotes around a value that has spaces",
                        in_quotes(word))};
    }
}

}  // namespace

MarkedWords mark_values(std::span<const std::string_view> words) {
    MarkedWords marked;
    bool flags_ended = false;
    std::size_t operands = 0;
    for (std::size_t i = 0; i < words.size(); ++i) {
        const std::string_view word = words[i];
        if (!flags_ended && word == "--") {
            flags_ended = true;
        } else if (!flags_ended && (word == "-h" || word == "--help" || word == "--version")) {
            marked.words.emplace_back(word);
            break;
        } else if (!flags_ended && looks_like_flag(word)) {
            const std::string_view name = word.substr(0, word.find('='));
            const bool takes_value = find_flag(marked.verb, name).type != Type::toggle;
            marked.words.emplace_back(name);
            if (name != word && !takes_value) {
                throw UsageError{fmt::format("{} takes no value", name)};
            }
            if (name != word) {
                marked.words.push_back(mark + std::string{word.substr(name.size() + 1)});
            } else if (takes_value) {
                if (++i == words.size() || looks_like_flag(words[i])) {
                    throw UsageError{fmt::format("{} needs a value", name)};
                }
                marked.words.push_back(mark + std::string{words[i]});
            }
        } else if (!marked.verb || !marked.verb->work.run) {
            marked.verb = &find_verb(marked.verb, word);
            marked.words.emplace_back(word);
        } else {
            check_operand_count(*marked.verb, ++operands, word);
            marked.ends_literally = flags_ended;
            marked.words.push_back(mark + std::string{word});
        }
    }
    return marked;
}

std::string unmarked(std::string_view value) {
    return std::string{value.substr(1)};
}

}  // namespace aipled::client
