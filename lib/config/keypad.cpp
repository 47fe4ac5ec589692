#include "config/keypad.hpp"

#include <libevdev/libevdev.h>

#include "config/keys.hpp"
#include "config/limits.hpp"
#include "text/letter_case.hpp"
#include "text/nearest.hpp"
#include "text/printable.hpp"

namespace aipled::config {
namespace {

using std::chrono::milliseconds;

constexpr unsigned longest_debounce_ms = 1000;
constexpr unsigned longest_wait_ms = 60'000;

KeyTimes read_times(const Settings& settings) {
    KeyTimes times;
    const auto read = [&](std::string_view key, milliseconds& time, unsigned most) {
        time = milliseconds(settings.integer(key, 0, most, time.count()));
    };
    read("debounce-ms", times.debounce, longest_debounce_ms);
    read("repeat-delay-ms", times.repeat_delay, longest_wait_ms);
    read("repeat-interval-ms", times.repeat_interval, longest_wait_ms);
    read("long-press-ms", times.long_press, longest_wait_ms);
    read("double-press-ms", times.double_press, longest_wait_ms);
    return times;
}

std::string linux_key_name(const Value& value) {
    std::string name = upper_case(value.text());
    const int code = libevdev_event_code_from_name(EV_KEY, name.c_str());
    if (code > KEY_RESERVED && code < KEY_MAX) {
        return name;
    }
    std::vector<std::string_view> known;
    for (unsigned other = KEY_RESERVED + 1; other < KEY_MAX; ++other) {
        if (const char* other_name = libevdev_event_code_get_name(EV_KEY, other)) {
            known.emplace_back(other_name);
        }
    }
    const bool has_prefix = name.starts_with("KEY") || name.starts_with("BTN");
    throw Mistake(value.line, "input-device needs Linux's KEY_* or BTN_* names, and {} is none{}",
                  in_quotes(value.content), did_you_mean(has_prefix ? name : "KEY_" + name, known));
}

/// Returns how many keys got a name.
unsigned read_names(const Value& list, KeypadConfig& keypad) {
    const std::vector<Value>& names = list.list(R"(["KEY_UP", "KEY_DOWN"])");
    if (names.size() > key_count) {
        throw list.must_be(fmt::format("at most {} names, for KS1 to KS{}", key_count, key_count));
    }
    unsigned named = 0;
    for (std::size_t index = 0; index < names.size(); ++index) {
        const std::string name = names[index].text();
        if (name.size() > max_name_bytes) {
            throw names[index].must_be(fmt::format("names of at most {} bytes", max_name_bytes));
        }
        if (!name.empty()) {
            keypad.names.at(index) = keypad.input_device ? linux_key_name(names[index]) : name;
            ++named;
        }
    }
    return named;
}

}  // namespace

KeypadConfig read_keypad(const Value& display) {
    const Settings settings{display};
    KeypadConfig keypad{.scan = settings.boolean("scan-keys", true),
                        .times = read_times(settings),
                        .input_device = settings.boolean("input-device", false)};
    for (unsigned index = 0; index < key_count; ++index) {
        keypad.names.at(index) = fmt::format("KS{}", index + 1);
    }
    const Value* names = display.find("keys");
    const unsigned named = names != nullptr ? read_names(*names, keypad) : 0;
    if (keypad.input_device && !keypad.scan) {
        settings.forbid("input-device", "scan-keys = false");
    }
    if (keypad.input_device && named == 0) {
        throw Mistake(display.find("input-device")->line,
                      R"(input-device needs names for the keys, as in keys = ["KEY_UP"])");
    }
    return keypad;
}

}  // namespace aipled::config
