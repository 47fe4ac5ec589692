#include "client/rules/rule_file.hpp"

#include <fmt/core.h>
#include <grp.h>
#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <ctime>
#include <map>
#include <span>

#include "client/values.hpp"
#include "config/config.hpp"
#include "config/document.hpp"
#include "text/letter_case.hpp"
#include "text/printable.hpp"

namespace aipled::client::rules {
namespace {

namespace fs = std::filesystem;
using config::Mistake;
using Entry = config::Value;
using Names = std::initializer_list<std::string_view>;

constexpr std::array<std::string_view, 11> rule_keys{
    "do", "run", "every", "at", "days", "key", "on", "timer-ended", "file", "command", "timeout"};

std::span<const Entry> one_or_list(const Entry& entry) {
    if (entry.type != Entry::Type::list) {
        return {&entry, 1};
    }
    if (entry.children.empty()) {
        throw Mistake(entry.line, "{} is empty", entry.key);
    }
    return entry.children;
}

/// The one of these keys that the rule has, or null.
const Entry* only_one(const Entry& table, Names keys) {
    const Entry* found = nullptr;
    for (const Entry& entry : table.children) {
        if (std::find(keys.begin(), keys.end(), entry.key) == keys.end()) {
            continue;
        }
        if (found != nullptr) {
            throw Mistake(entry.line, "{} does not go with {}; give each a [[rule]] of its own",
                          entry.key, found->key);
        }
        found = &entry;
    }
    return found;
}

/// Unlike other text, it may have tabs and several lines.
std::string script_of(const Entry& entry) {
    Entry flat = entry;
    std::replace_if(
        flat.content.begin(), flat.content.end(), [](char c) { return c == '\t' || c == '\n'; },
        ' ');
    flat.filled_text();
    return std::string{trimmed(entry.content)};
}

std::chrono::milliseconds duration_of(const Entry& entry) {
    if (entry.type != Entry::Type::text) {
        throw entry.must_be("a time with a unit, in quotes, such as \"5s\"");
    }
    try {
        const auto duration = parse_duration(entry.key, entry.text());
        if (duration < shortest_time || duration > longest_time) {
            throw entry.must_be("from 10ms to a year");
        }
        return duration;
    } catch (const UsageError& error) {
        throw Mistake(entry.line, "{}", error.what());
    }
}

std::chrono::seconds time_of_day(const Entry& entry) {
    const std::string text = entry.type == Entry::Type::text ? entry.text() : "";
    for (const char* format : {"%H:%M", "%H:%M:%S", "%I:%M %p", "%I:%M:%S %p", "%I %p"}) {
        std::tm time{};
        const char* end = strptime(text.c_str(), format, &time);
        if (end != nullptr && *end == '\0' && time.tm_sec < 60) {
            return std::chrono::seconds{(time.tm_hour * 60 + time.tm_min) * 60 + time.tm_sec};
        }
    }
    throw entry.must_be(R"(a time of day in quotes, from "00:00" to "23:59")");
}

TimesOfDay read_times(const Entry& at, const Entry* days) {
    static constexpr std::array<std::string_view, 7> names{"sun", "mon", "tue", "wed",
                                                           "thu", "fri", "sat"};
    TimesOfDay times;
    for (const Entry& time : one_or_list(at)) {
        times.times.insert(time_of_day(time));
    }
    if (days != nullptr) {
        times.days.reset();
        for (const Entry& day : one_or_list(*days)) {
            std::tm full{};
            const char* end = strptime(day.content.c_str(), "%A", &full);
            times.days.set(end != nullptr && *end == '\0' ? full.tm_wday : day.choice(names));
        }
    }
    return times;
}

void read_target(const Entry& entry, std::string_view form, Rule& rule) {
    const std::string text = entry.type == Entry::Type::text ? entry.text() : "";
    const std::size_t colon = text.find(':');
    if (colon != std::string::npos) {
        rule.display = display_named(trimmed(std::string_view{text}.substr(0, colon)));
        rule.subject = trimmed(std::string_view{text}.substr(colon + 1));
    }
    if (rule.display.empty() || rule.subject.empty()) {
        throw entry.must_be(form);
    }
}

void read_trigger(const Entry& table, Rule& rule) {
    static constexpr std::array<std::string_view, 5> events{"press", "release", "repeat", "long",
                                                            "double"};
    for (const auto& [key, needed] : {std::pair{"days", "at"}, std::pair{"on", "key"}}) {
        if (const Entry* entry = table.find(key); entry && !table.find(needed)) {
            throw Mistake(entry->line, "{} goes only with {}; add that, or remove it", key, needed);
        }
    }
    const Entry* trigger = only_one(table, {"every", "at", "key", "timer-ended"});
    if (trigger == nullptr) {
        return;
    }
    if (trigger->key == "every") {
        rule.trigger = Rule::Trigger::every;
        rule.period = duration_of(*trigger);
    } else if (trigger->key == "at") {
        rule.trigger = Rule::Trigger::at;
        rule.times = read_times(*trigger, table.find("days"));
    } else if (trigger->key == "key") {
        rule.trigger = Rule::Trigger::key;
        read_target(*trigger, R"(a display and a key, such as "panel:1" or "panel:KEY_UP")", rule);
    } else {
        rule.trigger = Rule::Trigger::timer_ended;
        read_target(*trigger, R"(a display and a layer, such as "panel:tea")", rule);
    }
    if (const Entry* on = table.find("on")) {
        rule.events.clear();
        for (const Entry& event : one_or_list(*on)) {
            rule.events.emplace(events.at(event.choice(events)));
        }
    }
}

/// Names the layers that the file does not, after the line that shows them.
class OwnLayers {
public:
    explicit OwnLayers(const fs::path& file) {
        constexpr std::size_t longest = 100;
        const std::string path = printable(file.string());
        file_ = path.size() <= longest ? path : fmt::format("{:x}", std::hash<std::string>{}(path));
    }

    std::string next(unsigned line) {
        const unsigned count = ++counts_[line];
        return fmt::format("{}:{}{}", file_, line, count > 1 ? fmt::format(".{}", count) : "");
    }

private:
    std::string file_;
    std::map<unsigned, unsigned> counts_;
};

void read_steps(const Entry& lines, const fs::path& folder, OwnLayers& layers, Rule& rule) {
    for (const Entry& line : one_or_list(lines)) {
        if (rule.steps.size() == max_steps) {
            throw Mistake(line.line, "do has too many lines; the limit is {}", max_steps);
        }
        try {
            rule.steps.emplace_back(script_of(line), layers.next(line.line), folder);
        } catch (const UsageError& error) {
            throw Mistake(line.line, "{}", error.what());
        }
        if (rule.steps.back().takes_value() && !rule.has_source()) {
            throw Mistake(line.line, "{{}} has no value; give the rule a file or a command");
        }
    }
}

Rule read_rule(const Entry& table, const fs::path& folder, OwnLayers& layers) {
    table.table("[[rule]]");
    table.allow_only(rule_keys);
    Rule rule;
    read_trigger(table, rule);
    if (const Entry* source = only_one(table, {"file", "command"});
        source && source->key == "file") {
        rule.file = folder / source->filled_text();
    } else if (source != nullptr) {
        rule.command = script_of(*source);
    }

    const Entry* action = only_one(table, {"do", "run"});
    if (action == nullptr) {
        throw Mistake(table.line,
                      R"(the rule does nothing; add a line such as do = "clock panel")");
    }
    if (action->key == "do") {
        read_steps(*action, folder, layers, rule);
    } else {
        rule.run = script_of(*action);
    }

    if (const Entry* timeout = table.find("timeout")) {
        if (rule.run.empty() && (!rule.has_source() || rule.follows_command())) {
            throw Mistake(timeout->line,
                          "timeout limits a run, a file or a command with a trigger such as every, "
                          "and this rule has none; remove it");
        }
        rule.timeout = duration_of(*timeout);
    }
    return rule;
}

/// Being allowed to use the displays must not be enough to have a command run.
bool is_open_to_others(const fs::path& path) {
    struct stat status {};
    if (stat(path.c_str(), &status) != 0 || (S_ISDIR(status.st_mode) && status.st_mode & S_ISVTX)) {
        return false;
    }
    const group* users = (status.st_mode & S_IWGRP) != 0 ? getgrnam("aipled") : nullptr;
    return (status.st_mode & S_IWOTH) != 0 || (users != nullptr && users->gr_gid == status.st_gid);
}

void check_rights(const fs::path& file, unsigned line) {
    for (const fs::path& path : {file, file.parent_path()}) {
        if (is_open_to_others(path)) {
            throw Mistake(line,
                          "everyone, or the group aipled, may write to {0} and so choose what this "
                          "rule runs; stop that with \"chmod go-w {0}\"",
                          path.string());
        }
    }
}

RuleFile read_rules(std::string_view bytes, const fs::path& file) {
    static constexpr std::array<std::string_view, 2> top_keys{"rule", "trust-clock"};
    const Entry root = config::parse_document(bytes);
    for (const Entry& entry : root.children) {
        if (std::find(rule_keys.begin(), rule_keys.end(), entry.key) != rule_keys.end()) {
            throw Mistake(entry.line, "{} is a rule's key; put it under [[rule]]", entry.key);
        }
    }
    root.allow_only(top_keys);
    const Entry* trust = root.find("trust-clock");
    RuleFile result{.path = fs::absolute(file),
                    .fingerprint = std::hash<std::string_view>{}(bytes),
                    .trust_clock = trust != nullptr && trust->boolean()};
    const Entry* tables = root.find("rule");
    if (tables == nullptr) {
        return result;
    }
    OwnLayers layers{result.path};
    for (const Entry& table : tables->list("[[rule]], with two brackets")) {
        if (result.rules.size() == max_rules) {
            throw Mistake(table.line, "too many rules; the limit is {}", max_rules);
        }
        Rule& rule = result.rules.emplace_back(read_rule(table, result.path.parent_path(), layers));
        rule.place = fmt::format("{}:{}", printable(file.string()), table.line);
        if (!rule.command.empty() || !rule.run.empty()) {
            check_rights(result.path, table.line);
        }
    }
    return result;
}

}  // namespace

RuleFile load_rules(const fs::path& file) {
    try {
        return read_rules(config::read_document(file), file);
    } catch (const Mistake& mistake) {
        throw RuleFileError{
            printable(fmt::format("{}:{}: {}", file.string(), mistake.line, mistake.what()))};
    } catch (const ConfigError& error) {
        throw RuleFileError{error.what()};
    }
}

}  // namespace aipled::client::rules
