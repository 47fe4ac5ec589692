#include "client/command_line.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <cstdlib>
#include <limits>

#include "build_facts.hpp"
#include "client/errors.hpp"
#include "client/output.hpp"
#include "client/values.hpp"
#include "client/words.hpp"
#include "text/letter_case.hpp"

namespace aipled::client {
namespace {

constexpr const char* global_group = "Flags of every verb";
constexpr std::string_view introduction =
    R"(Show text, numbers, clocks and pictures on LED displays, and read their keys

Examples:
  ledctl list
  ledctl text oven 21°C
  ledctl clock meter --persist
  ledctl text meter HOT --layer alert --priority 50 --ttl 5s
)";
constexpr std::string_view footer = R"("ledctl VERB --help" has a verb's flags and an example.
The exit status is 0 on success, 1 on failure and 2 on wrong usage.)";

std::string dashed(const Flag& flag) {
    return "--" + std::string{flag.name};
}

/// CLI11 compares each new flag with all the others, so only help gets those that no word names.
void add_flags(CLI::App& app, const std::vector<Flag>& flags, const std::string& group,
               std::span<const std::string> words) {
    for (const Flag& flag : flags) {
        if (std::none_of(words.begin(), words.end(), [name = dashed(flag)](const auto& word) {
                return word.starts_with(name) || word.starts_with("--help") || word == "-h";
            })) {
            continue;
        }
        CLI::Option* option = flag.type == Type::toggle
                                  ? app.add_flag(dashed(flag))
                                  : app.add_option(dashed(flag), CLI::callback_t{})
                                        ->type_name(std::string{flag.value});
        option->description(std::string{flag.help})
            ->multi_option_policy(CLI::MultiOptionPolicy::TakeLast)
            ->group(group);
    }
}

std::string summary_and_examples(const Verb& verb) {
    const bool has_several = verb.examples.find('\n') != std::string_view::npos;
    std::string text{verb.summary};
    text += has_several ? "\n\nExamples:\n  " : "\n\nExample:\n  ";
    for (const char letter : verb.examples) {
        text += letter;
        text += letter == '\n' ? "  " : "";
    }
    return text + '\n';
}

void add_arguments(CLI::App* app, const Verb& verb, std::span<const std::string> words) {
    app->description(summary_and_examples(verb));
    app->footer("");
    app->get_help_ptr()->group(global_group);
    for (const Operand& operand : verb.operands) {
        CLI::Option* option = app->add_option(std::string{operand.name}, CLI::callback_t{},
                                              std::string{operand.help});
        option->required(operand.count == Operand::Count::one);
        if (operand.count == Operand::Count::any) {
            option->expected(1, -1)->allow_extra_args();
        }
    }
    add_flags(*app, verb.flags, "Flags", words);
    add_flags(*app, global_flags, global_group, words);
}

/// Only the chosen verb's family is added, if there is one, as adding all would slow each start.
void add_verbs(CLI::App& top, std::string_view chosen, std::span<const std::string> words) {
    const std::string_view head = chosen.substr(0, chosen.find(' '));
    CLI::App* family = nullptr;
    for (const Verb& verb : all_verbs()) {
        const std::size_t space = verb.name.find(' ');
        if (!chosen.empty() && verb.name.substr(0, space) != head) {
            continue;
        }
        const bool is_member = space != std::string_view::npos;
        const std::string word{is_member ? verb.name.substr(space + 1) : verb.name};
        CLI::App* app =
            (is_member ? family : &top)->add_subcommand(word, std::string{verb.summary});
        if (verb.name == chosen || verb.name == head) {
            add_arguments(app, verb, words);
        }
        family = is_member ? family : app;
    }
}

std::vector<std::string> words_of(const CLI::App& app, const Flag& flag) {
    const CLI::Option* option = app.get_option_no_throw(dashed(flag));
    return option ? option->results() : std::vector<std::string>{};
}

void collect(const CLI::App& app, const std::vector<Flag>& flags, Arguments& given) {
    for (const Flag& flag : flags) {
        const auto words = words_of(app, flag);
        if (!words.empty() && flag.type != Type::choices) {
            given[std::string{flag.name}] = flag.type == Type::toggle
                                                ? Argument{true}
                                                : parse_flag(flag, unmarked(words.back()));
        }
    }
}

std::set<std::string> choices_of(const CLI::App& app, const Flag& flag) {
    std::set<std::string> chosen;
    for (const std::string& word : words_of(app, flag)) {
        chosen.insert(parse_choice(dashed(flag), unmarked(word), flag.value));
    }
    return chosen;
}

BusAddress choose_bus(const Arguments& globals) {
    const auto host = globals.find("host");
    if (host != globals.end()) {
        if (globals.contains("user")) {
            throw UsageError{"--host reaches a system bus, so it cannot go with --user"};
        }
        if (std::get<std::string>(host->second).empty()) {
            throw UsageError{"--host needs a value such as pi@raspberrypi"};
        }
        return {.host = std::get<std::string>(host->second)};
    }
    const char* variable = std::getenv("AIPLED_BUS");
    return {.user = globals.contains("user") ||
                    (variable && *variable &&
                     parse_choice("AIPLED_BUS", variable, "system|user") == "user")};
}

Invocation read_invocation(const CLI::App& top, const Verb& verb) {
    Arguments globals;
    const CLI::App* app = &top;
    collect(*app, global_flags, globals);
    while (!app->get_subcommands().empty()) {
        app = app->get_subcommands().front();
        collect(*app, global_flags, globals);
    }
    Invocation call{.verb = &verb, .bus = choose_bus(globals), .json = globals.contains("json")};
    collect(*app, verb.flags, call.flags);
    for (const Flag& flag : verb.flags) {
        if (flag.type == Type::choices) {
            call.choices[flag.name] = choices_of(*app, flag);
        }
    }
    for (const Operand& operand : verb.operands) {
        for (const std::string& word : app->get_option(std::string{operand.name})->results()) {
            call.operands.push_back(unmarked(word));
        }
    }
    return call;
}

}  // namespace

Argument parse_flag(const Flag& flag, const std::string& word) {
    using Limits = std::numeric_limits<std::int32_t>;
    switch (flag.type) {
        case Type::choice:
            return parse_choice(dashed(flag), word, flag.value);
        case Type::integer:
            return parse_integer(dashed(flag), word, Limits::min(), Limits::max());
        case Type::number:
            return parse_number(dashed(flag), word);
        case Type::duration:
            return parse_duration(dashed(flag), word);
        case Type::duration_or_auto:
            return lower_case(word) == "auto" ? Argument{std::string{"auto"}}
                                              : parse_duration(dashed(flag), word);
        default:
            return word;
    }
}

std::optional<Invocation> parse_command_line(std::span<const std::string_view> words) {
    CLI::App top{std::string{introduction}, "ledctl"};
    top.group("Verbs");
    top.footer(std::string{footer});
    top.set_help_flag("-h,--help", "Print this help")->group(global_group);
    top.add_flag("--version")->description("Print the version")->group(global_group);
    const auto formatter = top.get_formatter();
    formatter->label("SUBCOMMAND", "VERB");
    formatter->label("OPTIONS", "FLAGS");
    formatter->label("Positionals", "Arguments");
    formatter->label("REQUIRED", "");

    const MarkedWords marked = mark_values(words);
    add_flags(top, global_flags, global_group, marked.words);
    add_verbs(top, marked.verb ? marked.verb->name : "", marked.words);
    if (!marked.words.empty() && marked.words.back() == "--version") {
        print("ledctl " AIPLED_VERSION "\n");
        return std::nullopt;
    }
    const std::string name = marked.verb ? std::string{marked.verb->name} + ' ' : "";
    const std::string advice = "; see \"ledctl " + name + "--help\"";
    try {
        top.parse(std::vector<std::string>{marked.words.rbegin(), marked.words.rend()});
    } catch (const CLI::CallForHelp&) {
        print(top.help());
        return std::nullopt;
    } catch (const CLI::ParseError& error) {
        throw UsageError{error.what() + advice};
    }
    if (!marked.verb || !marked.verb->work.run) {
        throw UsageError{"a verb is required" + advice};
    }
    Invocation call = read_invocation(top, *marked.verb);
    call.ends_literally = marked.ends_literally;
    return call;
}

}  // namespace aipled::client
