#include "client/rules/step.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "client/command_line.hpp"
#include "client/words.hpp"
#include "config/value.hpp"
#include "text/letter_case.hpp"
#include "text/printable.hpp"

namespace aipled::client::rules {
namespace {

constexpr std::string_view placeholder = "{}";
/// A line that is copied from a web page may have these between its words.
constexpr std::string_view no_break_space = "\u00a0";
constexpr std::array<std::string_view, 6> verbs_with_value{"text", "notify",    "number",
                                                           "bar",  "indicator", "brightness"};

/// With a shell's quotes and backslash, and none of its expansions.
std::vector<std::string> words_of(std::string_view line) {
    std::vector<std::string> words;
    bool in_word = false;
    char quote = 0;
    for (std::size_t i = 0; i < line.size(); ++i) {
        const char letter = line[i];
        const bool is_no_break = line.substr(i).starts_with(no_break_space);
        if (quote == 0 && (letter == ' ' || letter == '\t' || letter == '\n' || is_no_break)) {
            i += is_no_break ? no_break_space.size() - 1 : 0;
            in_word = false;
            continue;
        }
        if (!std::exchange(in_word, true)) {
            words.emplace_back();
        }
        const char next = i + 1 < line.size() ? line[i + 1] : '\0';
        if (letter == '\\' && next != 0 &&
            (quote == 0 || (quote == '"' && (next == '"' || next == '\\')))) {
            words.back() += line[++i];
        } else if (quote != 0 ? letter == quote : letter == '"' || letter == '\'') {
            quote = quote != 0 ? '\0' : letter;
        } else {
            words.back() += letter;
        }
    }
    if (quote != 0) {
        throw UsageError{
            fmt::format("the closing {0} is missing; to show a {0}, put the other kind of quotes "
                        "around the text",
                        quote)};
    }
    return words;
}

bool has_placeholder(const std::string& word) {
    return word.find(placeholder) != std::string::npos;
}

Invocation invocation_of(std::span<const std::string_view> words) {
    const MarkedWords marked = mark_values(words);
    for (const std::string& word : marked.words) {
        if (word == "-h" || word == "--help" || word == "--version" ||
            std::any_of(global_flags.begin(), global_flags.end(),
                        [&](const Flag& flag) { return word == fmt::format("--{}", flag.name); })) {
            throw UsageError{fmt::format("{} is not for a rule; remove it", word)};
        }
    }
    if (marked.verb != nullptr && marked.verb->work.act == nullptr) {
        throw UsageError{fmt::format("{} changes no display, so a rule cannot do it",
                                     in_quotes(marked.verb->name))};
    }
    return *parse_command_line(words);
}

void refuse_what_would_wait_or_stay(const Invocation& call) {
    if (call.has("wait")) {
        throw UsageError{"a rule cannot --wait; to act at a timer's end, use timer-ended"};
    }
    if (call.has("persist")) {
        throw UsageError{"a rule shows its content again by itself; remove --persist"};
    }
    const bool is_text = call.verb->name == "text" || call.verb->name == "notify";
    if (call.operands.size() > 1 && call.operands[1] == "-" && !(is_text && call.ends_literally)) {
        throw UsageError{"a rule has no standard input for \"-\"; give it a command, and write {}"};
    }
}

std::string filled(std::string word, std::string_view value) {
    for (std::size_t at = 0; (at = word.find(placeholder, at)) != std::string::npos;
         at += value.size()) {
        word.replace(at, placeholder.size(), value);
    }
    return word;
}

}  // namespace

Step::Step(std::string line, const std::string& own_layer, const std::filesystem::path& folder)
    : line_(std::move(line)) {
    std::vector<std::string> words = words_of(line_);
    if (!words.empty() && (words[0] == "ledctl" || words[0] == "aipledctl")) {
        words.erase(words.begin());
    }
    call_ = invocation_of(std::vector<std::string_view>(words.begin(), words.end()));
    refuse_what_would_wait_or_stay(call_);

    const std::string_view verb = call_.verb->name;
    const auto written = std::count_if(words.begin(), words.end(), has_placeholder);
    const auto allowed =
        std::find(verbs_with_value.begin(), verbs_with_value.end(), verb) == verbs_with_value.end()
            ? 0
            : std::count_if(call_.operands.begin() + 1, call_.operands.end(), has_placeholder);
    if (written != allowed) {
        throw UsageError{fmt::format("{{}} may stand only in the operand of {}, after the display",
                                     config::listed(verbs_with_value, "or"))};
    }
    takes_value_ = written > 0;
    call_.operands[0] = display_named(call_.operands[0]);
    if (verb == "image") {
        call_.operands[1] = folder / call_.operands[1];
    }

    const Action sample = action(verb == "indicator" ? "on" : "1");
    call_.is_from_source = takes_value_;
    if (sample.shows_content()) {
        call_.flags["tie"] = true;
        if (verb != "notify") {
            call_.flags.emplace("layer", own_layer);
        }
        layer_ = call_.flag<std::string>("layer").value_or("");
    } else if (sample.options && !call_.has("layer")) {
        throw UsageError{
            "in a rule this needs --layer NAME; give that name to what it is to work on too"};
    }
}

Action Step::action(std::string_view value) const {
    Invocation call = call_;
    for (std::size_t i = 1; takes_value_ && i < call.operands.size(); ++i) {
        call.operands[i] = filled(call.operands[i], value);
    }
    Action action = call.verb->work.act(call);
    if (action.fit) {
        // It is read on the loop, which a FIFO would stop.
        action.fit = [fit = action.fit, file = call.operands[1]](const DisplayInfo& display) {
            if (std::error_code ignored; std::filesystem::is_other(file, ignored)) {
                throw Failure{file + " is not a regular file"};
            }
            return fit(display);
        };
    }
    return action;
}

std::optional<Action> Step::setting_at_once() const {
    if (takes_value_) {
        return std::nullopt;
    }
    Invocation call = call_;
    call.flags.erase("fade");
    Action action = call.verb->work.act(call);
    const bool is_setting = action.member == std::string_view{"Set"};
    return is_setting ? std::optional{std::move(action)} : std::nullopt;
}

}  // namespace aipled::client::rules
