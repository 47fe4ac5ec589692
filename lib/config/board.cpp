#include "config/board.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "config/single_leds.hpp"
#include "text/letter_case.hpp"

namespace aipled::config {
namespace {

std::string read_segments(const Value& value, Outputs outputs) {
    std::string segments = lower_case(value.filled_text());
    for (std::size_t index = 0; index < segments.size(); ++index) {
        const char name = segments[index];
        if (name != unconnected_segment && segment_names.find(name) == std::string_view::npos) {
            throw value.must_be("made of a to g, \".\" for the dot and \"-\" for an unused SEG");
        }
        if (name != unconnected_segment && segments.find(name) != index) {
            throw Mistake(value.line, "segments has \"{}\" twice", name);
        }
        // The default, "abcdefg.", holds for chips with no SEG8 too.
        const bool is_spare = index == 7 && (name == '.' || name == unconnected_segment);
        if (index >= outputs.segs && !is_spare) {
            throw Mistake(value.line, "segments puts \"{}\" on SEG{}, and this chip has only {}",
                          name, index + 1, outputs.segs);
        }
    }
    return segments;
}

unsigned digit_count(const Wiring& wiring) {
    return wiring.leds.empty() ? wiring.digit_order.size() : wiring.leds.size();
}

void read_digits(const ChipSpec& spec, Outputs outputs, const Settings& settings, Wiring& wiring) {
    const unsigned usual =
        spec.usual_digits != 0 ? spec.usual_digits : spec.modes.front().outputs.grids;
    const unsigned most = spec.modes.back().outputs.grids;
    wiring.bars = settings.integer("bars", 1, segment_names.size(), wiring.bars);
    if (const Value* segments = settings.find("segments")) {
        wiring.segments = read_segments(*segments, outputs);
    }

    const Value* digits = settings.find("digits");
    const Value* order = settings.find("digit-order");
    if (order != nullptr) {
        wiring.digit_order = read_order(*order, most);
    } else if (wiring.leds.empty() && (digits != nullptr || wiring.digit_order.empty())) {
        wiring.digit_order.resize(
            settings.integer("digits", 1, most, wiring.bars != 0 ? 1 : usual));
        std::iota(wiring.digit_order.begin(), wiring.digit_order.end(), 1U);
    }

    const Value* list = order != nullptr ? order : settings.find("leds");
    const unsigned count = digit_count(wiring);
    if (list != nullptr && digits != nullptr && digits->integer(1, most) != count) {
        throw Mistake(list->line, "{} lists {} digits, but digits on line {} says {}", list->key,
                      count, digits->line, digits->integer(1, most));
    }
    if (wiring.bars != 0 && count != 1) {
        const Value* cause = list != nullptr ? list : digits;
        throw Mistake(cause != nullptr ? cause->line : settings.find("bars")->line,
                      "a gauge is wired as one digit, not {}", count);
    }
    if (wiring.leds.empty() && wiring.bars > outputs.segs) {
        throw settings.find("bars")->must_be(
            fmt::format("at most {}, this chip's SEG outputs", outputs.segs));
    }
}

void read_blocks(const Value& table, Wiring& wiring) {
    static constexpr std::array<std::string_view, 4> keys{"flip-x", "flip-y", "transpose", "order"};
    table.table("{ transpose = true }");
    table.allow_only(keys);
    const Settings settings{table};
    Blocks& blocks = wiring.blocks;
    blocks.flip_x = settings.boolean("flip-x", blocks.flip_x);
    blocks.flip_y = settings.boolean("flip-y", blocks.flip_y);
    blocks.transpose = settings.boolean("transpose", blocks.transpose);
    if (const Value* order = table.find("order")) {
        const unsigned count = (wiring.width / block_size) * (wiring.height / block_size);
        blocks.order = read_order(*order, count);
        if (blocks.order.size() != count) {
            throw order->must_be(fmt::format("a list of all {} blocks", count));
        }
    }
}

void read_matrix(Outputs outputs, const Settings& settings, Wiring& wiring) {
    wiring.width =
        settings.integer("width", 1, outputs.segs, wiring.width != 0 ? wiring.width : outputs.segs);
    wiring.height = settings.integer("height", 1, outputs.grids,
                                     wiring.height != 0 ? wiring.height : outputs.grids);
    const Value* blocks = settings.find("blocks");
    if ((blocks != nullptr || wiring.blocks != Blocks{}) &&
        (wiring.width % block_size != 0 || wiring.height % block_size != 0)) {
        throw Mistake((blocks != nullptr ? blocks : settings.find("board"))->line,
                      "{}x{} pixels are not whole 8x8 blocks; set width and height to multiples of "
                      "8, or use leds",
                      wiring.width, wiring.height);
    }
    if (blocks != nullptr) {
        read_blocks(*blocks, wiring);
    }
}

Kind read_kind(const ChipSpec& spec, const Settings& settings) {
    static constexpr std::array<std::string_view, 2> kinds{"segment", "matrix"};
    if (const Value* kind = settings.find("kind")) {
        return static_cast<Kind>(kind->choice(kinds));
    }
    for (const char* key : {"width", "height", "blocks"}) {
        if (settings.find(key) != nullptr) {
            return Kind::matrix;
        }
    }
    return spec.kind;
}

}  // namespace

std::vector<unsigned> read_order(const Value& value, unsigned most) {
    std::vector<unsigned> order;
    for (Value item : value.list("[4, 3, 2, 1]")) {
        item.key = "each number in " + value.key;
        const unsigned number = item.integer(1, most);
        if (std::find(order.begin(), order.end(), number) != order.end()) {
            throw Mistake(item.line, "{} has {} twice", value.key, number);
        }
        order.push_back(number);
    }
    if (order.empty()) {
        throw Mistake(value.line, "{} is empty", value.key);
    }
    return order;
}

Wiring read_wiring(const ChipSpec& spec, Outputs outputs, const Settings& settings,
                   const Wiring* preset) {
    Wiring wiring = preset != nullptr ? *preset : Wiring{.kind = read_kind(spec, settings)};
    if (preset != nullptr && settings.find("kind") != nullptr &&
        read_kind(spec, settings) != wiring.kind) {
        settings.forbid("kind", "this board");
    }
    check_kind_of_keys(settings.display, wiring.kind);
    check_kind_of_keys(settings.own(), wiring.kind);
    if (!wiring.leds.empty()) {
        for (const char* key : {"digits", "digit-order", "segments", "width", "height", "blocks"}) {
            settings.forbid(key, "this board, which places every LED");
        }
    }
    if (const Value* leds = settings.find("leds")) {
        for (const char* key : {"board", "digit-order", "segments", "width", "height", "blocks"}) {
            settings.forbid(key, "leds, which places every LED");
        }
        wiring.leds = read_led_table(*leds, wiring.kind, outputs);
    }
    if (wiring.kind == Kind::segment) {
        read_digits(spec, outputs, settings, wiring);
    } else {
        read_matrix(outputs, settings, wiring);
    }
    if (const Value* indicators = settings.find("indicators")) {
        read_indicators(*indicators, outputs,
                        wiring.kind == Kind::segment ? digit_count(wiring) : 0, wiring);
    }
    return wiring;
}

Orientation read_orientation(Kind kind, const Value& table) {
    Orientation orientation{.mirror = Settings{table}.boolean("mirror", false)};
    if (const Value* rotate = table.find("rotate")) {
        const bool is_matrix = kind == Kind::matrix;
        const double degrees = rotate->as_number().value_or(-1);
        if (degrees != 0 && degrees != 180 && (!is_matrix || (degrees != 90 && degrees != 270))) {
            throw rotate->must_be(is_matrix ? "0, 90, 180 or 270" : "0 or 180 on digits");
        }
        orientation.rotate = static_cast<unsigned>(degrees);
    }
    return orientation;
}

}  // namespace aipled::config
