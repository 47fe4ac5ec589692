#include "config/single_leds.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "config/limits.hpp"
#include "layout/surface.hpp"

namespace aipled::config {
namespace {

/// Reads LEDs that are within a chip's outputs, each at most once.
class LedReader {
public:
    explicit LedReader(Outputs outputs) : outputs_(outputs) {}

    Led read(const Value& grid, const Value& seg) {
        const Led led{output(grid, "grid", outputs_.grids), output(seg, "seg", outputs_.segs)};
        const auto [first, is_new] = lines_.emplace(std::pair(led.grid, led.seg), grid.line);
        if (!is_new) {
            throw Mistake(grid.line, "the LED on grid {}, seg {} is already used on line {}",
                          led.grid, led.seg, first->second);
        }
        return led;
    }

    bool has_read(Led led) const { return lines_.contains({led.grid, led.seg}); }

private:
    unsigned output(Value value, std::string_view name, unsigned count) const {
        value.key = fmt::format("with this chip's {} GRID and {} SEG outputs, {}", outputs_.grids,
                                outputs_.segs, name);
        return value.integer(1, count);
    }

    Outputs outputs_;
    std::map<std::pair<unsigned, unsigned>, unsigned> lines_;
};

std::optional<Led> read_pair(const Value& pair, LedReader& reader) {
    if (pair.type != Value::Type::list || (!pair.children.empty() && pair.children.size() != 2)) {
        throw Mistake(pair.line, "each LED in a row of leds is [GRID, SEG], or [] for none");
    }
    if (pair.children.empty()) {
        return std::nullopt;
    }
    return reader.read(pair.children[0], pair.children[1]);
}

Led read_indicator_led(const Value& led, bool is_colon, LedReader& reader) {
    static constexpr std::array<std::string_view, 3> keys{"grid", "seg", "after"};
    constexpr std::string_view example = "{ grid = 2, seg = 8 }";
    led.table(example);
    led.allow_only(std::span(keys).first(is_colon ? 3 : 2));
    const Value* grid = led.find("grid");
    const Value* seg = led.find("seg");
    if (grid == nullptr || seg == nullptr) {
        throw Mistake(led.line, "indicator \"{}\" needs a grid and a seg, as in {}", led.key,
                      example);
    }
    return reader.read(*grid, *seg);
}

}  // namespace

LedTable read_led_table(const Value& table, Kind kind, Outputs outputs) {
    const std::vector<Value>& rows = table.list("[[[1, 1], [1, 2]], [[2, 1], [2, 2]]]");
    if (rows.empty() || rows.size() > max_led_table_side) {
        throw table.must_be(fmt::format("a list of 1 to {} rows", max_led_table_side));
    }
    const std::size_t longest = kind == Kind::matrix ? max_led_table_side : segment_names.size();
    LedReader reader(outputs);
    LedTable leds;
    for (const Value& row : rows) {
        const std::size_t length = row.children.size();
        if (row.type != Value::Type::list || length == 0 || length > longest) {
            throw Mistake(row.line,
                          "each row of leds is a list of 1 to {} LEDs, such as [[1, 1], [1, 2]]",
                          longest);
        }
        if (kind == Kind::matrix && length != rows[0].children.size()) {
            throw Mistake(row.line,
                          "this row of leds has {} pixels and the first has {}; write [] where "
                          "there is no LED",
                          length, rows[0].children.size());
        }
        auto& entries = leds.emplace_back();
        for (const Value& pair : row.children) {
            entries.push_back(read_pair(pair, reader));
        }
    }
    return leds;
}

void read_indicators(const Value& table, Outputs outputs, unsigned digits, Wiring& wiring) {
    LedReader reader(outputs);
    std::vector<Indicator> given;
    for (const Value& entry : table.table("{ colon = { grid = 2, seg = 8 } }")) {
        Indicator indicator{.name = entry.name_of("an indicator")};
        const bool is_colon = digits != 0 && indicator.name == colon_indicator;
        const bool is_several = entry.type == Value::Type::list && !entry.children.empty();
        for (const Value& led : is_several ? std::span(entry.children) : std::span(&entry, 1)) {
            indicator.leds.push_back(read_indicator_led(led, is_colon, reader));
            if (const Value* after = led.find("after")) {
                wiring.colon_after = after->integer(1, digits);
            }
        }
        given.push_back(std::move(indicator));
    }
    std::erase_if(wiring.indicators, [&](const Indicator& old) {
        return table.find(old.name) != nullptr ||
               std::any_of(old.leds.begin(), old.leds.end(),
                           [&](Led led) { return reader.has_read(led); });
    });
    wiring.indicators.insert(wiring.indicators.end(), given.begin(), given.end());
}

}  // namespace aipled::config
