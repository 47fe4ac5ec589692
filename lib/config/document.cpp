#include "config/document.hpp"

#include <toml++/toml.h>

#include <algorithm>
#include <map>

#include "config/encoding.hpp"
#include "config/limits.hpp"
#include "config/tidy.hpp"
#include "text/letter_case.hpp"
#include "text/printable.hpp"

namespace aipled::config {
namespace {

// Every item of a list holds a copy of its key.
constexpr std::size_t longest_key = 2 * max_name_bytes;

Value converted(const toml::node& node, const std::string& key, unsigned line);

std::vector<Value> entries_of(const toml::table& table) {
    std::vector<std::pair<const toml::key*, const toml::node*>> entries;
    for (const auto& entry : table) {
        entries.emplace_back(&entry.first, &entry.second);
    }
    std::stable_sort(entries.begin(), entries.end(), [](const auto& one, const auto& other) {
        return one.first->source().begin < other.first->source().begin;
    });

    std::vector<Value> values;
    std::map<std::string, unsigned> lines;
    for (const auto& [written, node] : entries) {
        const unsigned line = written->source().begin.line;
        const std::string key = lower_case(written->str());
        if (key.size() > longest_key) {
            throw Mistake(line, "{} is too long for a key or a name, which has at most {} letters",
                          in_quotes(key), max_name_bytes);
        }
        const auto [first, is_new] = lines.emplace(key, line);
        if (!is_new) {
            throw Mistake(line, "{} is already on line {}; letter case is ignored in keys",
                          in_quotes(key), first->second);
        }
        values.push_back(converted(*node, key, line));
    }
    return values;
}

Value converted(const toml::node& node, const std::string& key, unsigned line) {
    Value value{.type = Value::Type::date, .key = key, .line = line};
    if (const auto* table = node.as_table()) {
        value.type = Value::Type::table;
        value.children = entries_of(*table);
    } else if (const auto* array = node.as_array()) {
        value.type = Value::Type::list;
        value.children.reserve(array->size());
        for (const toml::node& item : *array) {
            value.children.push_back(converted(item, key, item.source().begin.line));
        }
    } else if (const auto* text = node.as_string()) {
        value.type = Value::Type::text;
        value.content = text->get();
    } else if (const auto* boolean = node.as_boolean()) {
        value.type = Value::Type::boolean;
        value.amount = boolean->get() ? 1 : 0;
    } else if (const auto* integer = node.as_integer()) {
        value.type = Value::Type::number;
        value.amount = static_cast<double>(integer->get());
    } else if (const auto* real = node.as_floating_point()) {
        value.type = Value::Type::number;
        value.amount = real->get();
    }
    return value;
}

Mistake syntax_mistake(const toml::parse_error& error) {
    const std::string cause = printable(error.description());
    const bool is_repeat = cause.find("redefine") != std::string::npos;
    return {std::max<unsigned>(1, error.source().begin.line), "{}{}", cause,
            is_repeat ? "; give it once (letter case is ignored in keys)" : ""};
}

}  // namespace

Value parse_document(std::string_view bytes) {
    if (bytes.size() > max_file_bytes) {
        throw Mistake(1, "the file is too large; the limit for a config is {} KiB",
                      max_file_bytes / 1024);
    }
    try {
        return converted(toml::parse(tidied(decoded(bytes))), "", 1);
    } catch (const toml::parse_error& error) {
        throw syntax_mistake(error);
    }
}

}  // namespace aipled::config
