#include "config/keys.hpp"

#include <algorithm>
#include <array>

#include "config/limits.hpp"
#include "text/nearest.hpp"
#include "text/printable.hpp"

namespace aipled::config {
namespace {

enum class Place { display, tile, either };

struct Key {
    std::string_view name;
    bool (*fits)(const ChipSpec&);
    Place place = Place::either;
};

bool every(const ChipSpec&) {
    return true;
}
bool digits(const ChipSpec& spec) {
    return spec.kind == Kind::segment || spec.any_kind;
}
bool matrix(const ChipSpec& spec) {
    return spec.kind == Kind::matrix || spec.any_kind;
}
bool either_kind(const ChipSpec& spec) {
    return spec.any_kind;
}
bool clocked(const ChipSpec& spec) {
    return spec.default_khz != 0;
}
bool has_device(const ChipSpec& spec) {
    return spec.takes_spi || !clocked(spec);
}
bool keypad(const ChipSpec& spec) {
    return spec.keys.count() != 0;
}

// A chip's pins and its own settings come from its row.
constexpr auto keys = std::to_array<Key>({
    {"chip", every, Place::display},
    {"brightness", every, Place::display},
    {"on-stop", every, Place::display},
    {"font", matrix, Place::display},
    {"tile", every, Place::display},

    {"port", every},
    {"gpiochip", every},
    {"device", has_device},
    {"speed-khz", clocked},

    {"board", every},
    {"kind", either_kind},
    {"digits", digits},
    {"digit-order", digits},
    {"segments", digits},
    {"bars", digits},
    {"width", matrix},
    {"height", matrix},
    {"blocks", matrix},
    {"leds", every},
    {"indicators", every},
    {"rotate", every},
    {"mirror", every},
    {"x", every, Place::tile},
    {"y", every, Place::tile},

    {"keys", keypad},
    {"key-order", keypad},
    {"scan-keys", keypad},
    {"input-device", keypad, Place::display},
    {"debounce-ms", keypad, Place::display},
    {"repeat-delay-ms", keypad, Place::display},
    {"repeat-interval-ms", keypad, Place::display},
    {"long-press-ms", keypad, Place::display},
    {"double-press-ms", keypad, Place::display},
});

using Names = std::vector<std::string_view>;

bool has(const Names& names, std::string_view name) {
    return std::find(names.begin(), names.end(), name) != names.end();
}

Names pins_of(const ChipSpec& spec) {
    Names names;
    for (const PinSpec& pin : spec.pins) {
        if (!pin.name.empty()) {
            names.push_back(pin.name);
        }
    }
    return names;
}

Names keys_of(const ChipSpec& spec) {
    Names names = pins_of(spec);
    names.insert(names.end(), spec.settings.begin(), spec.settings.end());
    for (const Key& key : keys) {
        if (key.fits(spec)) {
            names.push_back(key.name);
        }
    }
    return names;
}

Names chips_that_take(std::string_view key) {
    Names names;
    for (const ChipSpec& spec : all_chips()) {
        if (has(keys_of(spec), key)) {
            names.push_back(spec.name);
        }
    }
    return names;
}

const Key* row_of(std::string_view name) {
    const auto found =
        std::find_if(keys.begin(), keys.end(), [&](const Key& key) { return key.name == name; });
    return found == keys.end() ? nullptr : &*found;
}

Mistake foreign_key(const Value& entry, const ChipSpec& spec, const Names& known) {
    if (entry.key == "trust-clock") {
        return {entry.line, "trust-clock is for all displays; move it above the first table"};
    }
    const Names owners = chips_that_take(entry.key);
    if (owners.empty()) {
        return {entry.line, "unknown key {}{}", in_quotes(entry.key),
                did_you_mean(entry.key, known)};
    }
    const bool is_pin =
        std::any_of(all_chips().begin(), all_chips().end(),
                    [&](const ChipSpec& other) { return has(pins_of(other), entry.key); });
    return {entry.line,
            "{} does not belong to the {}, only to the {}; {}",
            in_quotes(entry.key),
            spec.name,
            listed(owners, "and"),
            is_pin ? "this chip has " + listed(pins_of(spec), "and") : "remove it"};
}

void check_keys(const Value& table, Place place, const ChipSpec& spec) {
    const Names known = keys_of(spec);
    for (const Value& entry : table.children) {
        if (!has(known, entry.key)) {
            throw foreign_key(entry, spec, known);
        }
        const Key* row = row_of(entry.key);
        if (row != nullptr && row->place != Place::either && row->place != place) {
            throw Mistake(entry.line, "{} is a key of {}", in_quotes(entry.key),
                          place == Place::tile ? "the whole display; move it above the first tile"
                                               : "a tile; put it under [[display.NAME.tile]]");
        }
    }
}

const ChipSpec& chip_of(const Value& display) {
    Names names;
    std::vector<const ChipSpec*> specs;
    for (const auto field : {&ChipSpec::name, &ChipSpec::alias}) {
        for (const ChipSpec& spec : all_chips()) {
            if (!(spec.*field).empty()) {
                names.push_back(spec.*field);
                specs.push_back(&spec);
            }
        }
    }
    if (const Value* chip = display.find("chip")) {
        return *specs[chip->choice(names)];
    }
    for (const Value& entry : display.children) {
        const std::string hint = did_you_mean(entry.key, Names{"chip"});
        if (!hint.empty() && !is_display_key(entry.key)) {
            throw Mistake(entry.line, "unknown key {}{}", in_quotes(entry.key), hint);
        }
    }
    throw Mistake(display.line, "chip is missing; it can be {}", listed(names, "or"));
}

}  // namespace

bool is_display_key(std::string_view key) {
    return !chips_that_take(key).empty();
}

void check_board_keys(const Value& board, const ChipSpec& spec) {
    check_keys(board, Place::display, spec);
}

void check_kind_of_keys(const Value& table, Kind kind) {
    const bool is_matrix = kind == Kind::matrix;
    for (const Value& entry : table.children) {
        const Key* row = row_of(entry.key);
        if (row != nullptr && row->fits == (is_matrix ? digits : matrix)) {
            throw Mistake(entry.line,
                          "{} is for {}, and this board {}; remove it, or change board or kind",
                          entry.key, is_matrix ? "digits" : "a matrix",
                          is_matrix ? "is a matrix" : "has digits");
        }
    }
}

const ChipSpec& check_display_keys(const Value& display) {
    const ChipSpec& spec = chip_of(display);
    check_keys(display, Place::display, spec);
    if (const Value* tiles = display.find("tile")) {
        constexpr std::string_view example = "[[display.NAME.tile]]";
        if (tiles->list(example).empty()) {
            throw Mistake(tiles->line, "the list of tiles is empty; remove it or add {}", example);
        }
        if (tiles->children.size() > max_tiles) {
            throw Mistake(tiles->children[max_tiles].line,
                          "too many tiles; the limit is {} a display", max_tiles);
        }
        for (const Value& tile : tiles->children) {
            tile.table(example);
            check_keys(tile, Place::tile, spec);
        }
    }
    return spec;
}

const Value* Settings::find(std::string_view key) const {
    for (const Value* table : {tile, &display, board}) {
        if (const Value* value = table != nullptr ? table->find(key) : nullptr) {
            return value;
        }
    }
    return nullptr;
}

unsigned Settings::integer(std::string_view key, unsigned least, unsigned most,
                           unsigned absent) const {
    const Value* value = find(key);
    return value != nullptr ? value->integer(least, most) : absent;
}

bool Settings::boolean(std::string_view key, bool absent) const {
    const Value* value = find(key);
    return value != nullptr ? value->boolean() : absent;
}

std::size_t Settings::choice(std::string_view key, std::span<const std::string_view> words) const {
    const Value* value = find(key);
    return value != nullptr ? value->choice(words) : 0;
}

void Settings::forbid(std::string_view key, std::string_view other) const {
    if (const Value* value = find(key)) {
        throw Mistake(value->line, "{} does not go with {}; remove one of them", key, other);
    }
}

}  // namespace aipled::config
