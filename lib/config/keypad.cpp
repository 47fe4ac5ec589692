#include "config/keypad.hpp"

#include <libevdev/libevdev.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "config/board.hpp"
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

/// Such as "KS3", or "K1-KS3" where there are several rows.
std::string name_on_chip(const KeyMatrix& matrix, unsigned key) {
    const PinBank& columns = matrix.columns;
    const PinBank& rows = matrix.rows;
    const std::string column = fmt::format("{}{}", columns.name, (key - 1) % columns.count + 1);
    return rows.count == 1
               ? column
               : fmt::format("{}{}-{}", rows.name, (key - 1) / columns.count + 1, column);
}

/// The key by which a table asks for its keypad to be scanned, or null.
const Value* request_in(const Value* table) {
    for (const char* key : {"scan-keys", "keys", "key-order"}) {
        if (const Value* value = table != nullptr ? table->find(key) : nullptr) {
            return value;
        }
    }
    return nullptr;
}

}  // namespace

KeypadReader::KeypadReader(const ChipSpec& spec, const Value& display)
    : matrix_(spec.keys),
      display_(display),
      keypad_{.times = read_times(Settings{display}),
              .input_device = Settings{display}.boolean("input-device", false)} {}

void KeypadReader::add(const Settings& settings, PortKind port) {
    ++chips_;
    if (is_scanned(settings, port)) {
        add_keys(settings);
    }
}

bool KeypadReader::is_scanned(const Settings& settings, PortKind port) const {
    if (matrix_.count() == 0 || !settings.boolean("scan-keys", true)) {
        return false;
    }
    const Value* names = display_.find("keys");
    const Value* request = request_in(settings.tile);
    if (request == nullptr && names != nullptr && names->children.size() > keypad_.names.size()) {
        request = names;
    }
    // Where keys are scanned unasked, the display's settings have always meant the first tile.
    if (request == nullptr && (chips_ == 1 || !matrix_.scanned_unasked)) {
        request = request_in(&display_);
        request = request == names && chips_ > 1 ? nullptr : request;
    }
    if (port != PortKind::spidev) {
        return request != nullptr || request_in(settings.board) != nullptr ||
               (chips_ == 1 && matrix_.scanned_unasked);
    }
    if (request != nullptr) {
        settings.forbid(request->key, "port \"spidev\", which cannot read");
    }
    return false;
}

void KeypadReader::add_keys(const Settings& settings) {
    KeyTile keys{chips_ - 1, std::vector<unsigned>(matrix_.count()), matrix_.several};
    std::iota(keys.order.begin(), keys.order.end(), 1U);
    const Value* order = settings.find("key-order");
    if (order != nullptr) {
        keys.order = read_order(*order, matrix_.count());
    }
    // A board's names go with its own order.
    const Value* board = settings.board;
    const Value* printed =
        board != nullptr && board->find("key-order") == order ? board->find("keys") : nullptr;
    if (const Value* own = settings.tile != nullptr ? settings.tile->find("keys") : nullptr) {
        if (own->children.size() > keys.order.size()) {
            throw own->must_be(
                fmt::format("at most {} names, one for each key of this tile", keys.order.size()));
        }
        lists_.emplace_back(own, keypad_.names.size());
    }
    for (std::size_t index = 0; index < keys.order.size(); ++index) {
        std::string name = printed != nullptr && index < printed->children.size()
                               ? printed->children[index].text()
                               : name_on_chip(matrix_, keys.order[index]);
        if (std::find(keypad_.names.begin(), keypad_.names.end(), name) != keypad_.names.end()) {
            name += fmt::format("-{}", chips_);
        }
        keypad_.names.push_back(std::move(name));
    }
    keypad_.tiles.push_back(std::move(keys));
}

void KeypadReader::read_names(const Value& list, std::size_t first) {
    const std::vector<Value>& names = list.list(R"(["KEY_UP", "KEY_DOWN"])");
    if (first + names.size() > keypad_.names.size()) {
        throw list.must_be(fmt::format("at most {} names, one for each key", keypad_.names.size()));
    }
    for (std::size_t index = 0; index < names.size(); ++index) {
        const std::string name = names[index].text();
        if (name.size() > max_name_bytes) {
            throw names[index].must_be(fmt::format("names of at most {} bytes", max_name_bytes));
        }
        if (!name.empty()) {
            keypad_.names[first + index] =
                keypad_.input_device ? linux_key_name(names[index]) : name;
            has_named_ = true;
        }
    }
}

std::optional<KeypadConfig> KeypadReader::finish() {
    const Settings settings{display_};
    keypad_.scan = !keypad_.tiles.empty();
    const bool is_turned_off = !keypad_.scan && !settings.boolean("scan-keys", true);
    if (keypad_.input_device && is_turned_off) {
        settings.forbid("input-device", "scan-keys = false");
    }
    const Value* names = display_.find("keys");
    if (!keypad_.scan) {
        // The names wait for the day when scanning is turned on.
        const std::size_t chips = std::exchange(chips_, 0);
        while (chips_++ < chips) {
            add_keys(settings);
        }
    }
    if (names != nullptr) {
        read_names(*names, 0);
    }
    for (const auto& [list, first] : lists_) {
        read_names(*list, first);
    }
    if (keypad_.input_device && !has_named_) {
        throw Mistake(display_.find("input-device")->line,
                      R"(input-device needs names for the keys, as in keys = ["KEY_UP"])");
    }
    if (!keypad_.scan && !is_turned_off && !matrix_.scanned_unasked) {
        return std::nullopt;
    }
    return std::move(keypad_);
}

}  // namespace aipled::config
