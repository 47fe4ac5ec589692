#include <fmt/core.h>

#include <algorithm>

#include "content/option_reader.hpp"
#include "daemon/bus/display_object.hpp"
#include "text/letter_case.hpp"
#include "text/nearest.hpp"
#include "text/printable.hpp"

namespace aipled {
namespace {

// In the order of `sim::Fault`.
constexpr std::array<std::string_view, 10> fault_names{
    "power-cycle", "flip-bit",  "extra-clock", "lost-clock", "unplug",
    "plug",        "stuck-low", "slow-line",   "heat",       "crash"};

constexpr std::int64_t longest_hold_ms = 10'000;
constexpr std::int64_t longest_bounce_ms = 100;
constexpr std::int64_t largest_amount = 1'000'000;

Group::SimulatedChip chip_of(DisplayObject& object, std::size_t tile) {
    return object.link().group().simulated_chip(object.link().place(), tile);
}

std::vector<sim::View> views_of(DisplayObject& object) {
    std::vector<sim::View> views;
    for (std::size_t tile = 0; tile < object.display().config().tiles.size(); ++tile) {
        const auto [board, chip] = chip_of(object, tile);
        views.push_back(board.view(chip));
    }
    return views;
}

/// A key as its chip knows it.
struct Contact {
    std::size_t tile = 0;
    unsigned key = 0;
};

std::optional<Contact> find_key(const KeypadConfig& keypad, const PinBank& columns,
                                const std::string& wanted) {
    const std::string folded = lower_case(wanted);
    unsigned number = 0;
    for (const KeyTile& tile : keypad.tiles) {
        for (const unsigned key : tile.order) {
            ++number;
            if (folded == std::to_string(number) ||
                folded == lower_case(keypad.names[number - 1]) ||
                (key <= columns.count &&
                 folded == lower_case(columns.name) + std::to_string(key))) {
                return Contact{tile.tile, key};
            }
        }
    }
    return std::nullopt;
}

/// One key, or several as in "1+2".
std::vector<Contact> find_keys(DisplayObject& object, const std::string& wanted) {
    const KeypadConfig& keypad = object.keypad().config();
    const KeyMatrix& matrix = spec_of(object.display().config().tiles.front().chip).keys;
    if (const auto whole = find_key(keypad, matrix.columns, wanted)) {
        return {*whole};
    }
    std::vector<Contact> contacts;
    for (std::size_t at = 0, end = 0; end != std::string::npos; at = end + 1) {
        end = wanted.find('+', at);
        const std::string part = wanted.substr(at, end - at);
        const auto contact = find_key(keypad, matrix.columns, part);
        if (!contact) {
            throw Refusal(
                Refusal::Cause::invalid_argument,
                fmt::format("there is no key {}; give 1 to {}, or a name from the config",
                            in_quotes(part.empty() ? wanted : part), keypad.names.size()));
        }
        for (const Contact& other : contacts) {
            if (other.tile == contact->tile && (!matrix.several || other.key == contact->key)) {
                throw Refusal(Refusal::Cause::invalid_argument,
                              matrix.several ? "key " + in_quotes(part) + " is given twice"
                                             : "this chip tells only one key at a time; give one");
            }
        }
        contacts.push_back(*contact);
    }
    return contacts;
}

void press(DisplayObject& object, Call& call) {
    const std::vector<Contact> contacts = find_keys(object, call.read_text());
    const Options options = call.read_options();
    OptionReader reader(options);
    const std::chrono::milliseconds hold(reader.integer("hold", 0, longest_hold_ms, 80));
    const std::chrono::milliseconds bounce(reader.integer("bounce", 0, longest_bounce_ms, 0));
    reader.finish();

    Nanos last{};
    for (const Contact& contact : contacts) {
        const auto [board, chip] = chip_of(object, contact.tile);
        const std::optional<Nanos> done = board.press(chip, contact.key, hold, bounce);
        if (!done) {
            throw Refusal(Refusal::Cause::limit_exceeded, "too many presses are waiting");
        }
        last = std::max(last, *done);
    }
    object.reply_at(last, call);
}

void inject(DisplayObject& object, Call& call) {
    const std::string name = call.read_text();
    const auto* fault = std::find(fault_names.begin(), fault_names.end(), name);
    if (fault == fault_names.end()) {
        throw Refusal(Refusal::Cause::invalid_argument,
                      "there is no fault " + in_quotes(name) + did_you_mean(name, fault_names));
    }
    const Options options = call.read_options();
    OptionReader reader(options);
    const auto tile = reader.integer("tile", 1, std::ssize(object.display().config().tiles), 1);
    const auto amount = reader.integer("amount", 0, largest_amount, 0);
    reader.finish();

    const auto [board, chip] = chip_of(object, tile - 1);
    board.inject(chip, static_cast<sim::Fault>(fault - fault_names.begin()), amount);
    reply(call);
}

void get_leds(DisplayObject& object, Call& call) {
    std::vector<Image> images;
    for (const sim::View& view : views_of(object)) {
        images.push_back(view.lit ? view.image : Image{});
    }
    const Layout& layout = object.display().config().layout;
    const Picture picture = layout.read(images);
    reply(call, [&](Message out) {
        out.append(picture.frame);
        append_indicators(out, layout.surface(), picture.indicators);
    });
}

void append_view(Message out, const sim::View& view) {
    out.entry("ram", view.image);
    out.entry("lit", "b", int{view.lit});
    out.entry("intensity", "u", view.intensity);
    out.entry("blinking", "b", int{view.blinking});
    out.entry("clocks", "t", view.clocks);
    out.entry("breaches", "t", view.breaches);
    out.entry("last-breach", "s", std::string(view.last_breach).c_str());
    out.entry("longest-dark-usec", "t",
              static_cast<std::uint64_t>(view.longest_dark / std::chrono::microseconds(1)));
}

void get_chips(DisplayObject& object, Call& call) {
    reply(call, [&](Message out) {
        out.nest('a', "a{sv}", [&] {
            for (const sim::View& view : views_of(object)) {
                out.nest('a', "{sv}", [&] { append_view(out, view); });
            }
        });
    });
}

// clang-format off
const sd_bus_vtable simulator_table[] = {
    SD_BUS_VTABLE_START(0),
    SD_BUS_METHOD_WITH_ARGS("Press", SD_BUS_ARGS("s", key, "a{sv}", options),
                            SD_BUS_NO_RESULT, display_method<press>, by_policy),
    SD_BUS_METHOD_WITH_ARGS("Inject", SD_BUS_ARGS("s", fault, "a{sv}", options),
                            SD_BUS_NO_RESULT, display_method<inject>, by_policy),
    SD_BUS_METHOD_WITH_ARGS("GetLeds", SD_BUS_NO_ARGS, SD_BUS_RESULT("ay", frame, "as", indicators),
                            display_method<get_leds>, by_policy),
    SD_BUS_METHOD_WITH_ARGS("GetChips", SD_BUS_NO_ARGS,
                            SD_BUS_RESULT("aa{sv}", chips), display_method<get_chips>, by_policy),
    SD_BUS_VTABLE_END,
};
// clang-format on

}  // namespace

const Interface simulator_members{simulator_interface, simulator_table};

}  // namespace aipled
