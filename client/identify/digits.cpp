#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>

#include "client/errors.hpp"
#include "client/identify/interview.hpp"
#include "client/identify/matrix_keys.hpp"
#include "config/limits.hpp"
#include "layout/surface.hpp"
#include "layout/wiring.hpp"

namespace aipled::client {
namespace {

std::string in_words(unsigned number) {
    constexpr std::array words{"no",   "one", "two",   "three", "four",
                               "five", "six", "seven", "eight"};
    return number < words.size() ? words.at(number) : std::to_string(number);
}

/// Empty if a GRID turns out to light one segment of all digits, which is asked if `may_cross`.
std::vector<unsigned> ask_digit_order(const Interview& user, bool may_cross) {
    // A pin that can be either is a SEG until the config says otherwise.
    const bool may_have_more =
        !user.modes.empty() && user.modes.back().first.grids > user.outputs.grids;
    const unsigned most = may_have_more ? user.modes.back().first.grids : user.outputs.grids;
    std::string more;
    if (may_have_more) {
        more = fmt::format("if the board has {} digits, first set {} and run \"ledctl reload\"",
                           in_words(most), user.modes.back().second);
        user.say("Note: " + more + ".\n");
    }
    std::map<unsigned, unsigned> grid_at;
    for (unsigned grid = 1; grid <= user.outputs.grids; ++grid) {
        std::vector<Led> leds;
        for (unsigned seg = 1; seg <= user.outputs.segs; ++seg) {
            leds.push_back({grid, seg});
        }
        user.light(leds);
        bool is_crossed = false;
        user.ask(fmt::format("Which digit is lit, from the left? (1, 2, ...{} or Enter for none)",
                             may_cross && grid_at.empty() ? ", all for a part of each," : ""),
                 [&](const std::string& answer) {
                     is_crossed = may_cross && grid_at.empty() && answer == "all";
                     const auto place = numbers_in(answer);
                     return is_crossed || means_none(answer) ||
                            (place.size() == 1 && place[0] >= 1 && place[0] <= most &&
                             grid_at.emplace(place[0], grid).second);
                 });
        if (is_crossed) {
            return {};
        }
    }
    std::vector<unsigned> order;
    while (grid_at.contains(order.size() + 1)) {
        order.push_back(grid_at[order.size() + 1]);
    }
    if (order.empty() || order.size() != grid_at.size()) {
        throw Failure{fmt::format("digit {} never lit; {}", order.size() + 1,
                                  may_have_more && !grid_at.empty()
                                      ? more
                                      : "check the wires, and run \"ledctl doctor\"")};
    }
    return order;
}

std::string ask_segments(const Interview& user, const std::vector<unsigned>& order) {
    user.say("\n   aaa\n  f   b\n   ggg\n  e   c\n   ddd  .\n\n");
    std::string segments;
    for (unsigned seg = 1; seg <= user.outputs.segs; ++seg) {
        std::vector<Led> leds(order.size());
        std::transform(order.begin(), order.end(), leds.begin(), [&](unsigned grid) {
            return Led{grid, seg};
        });
        user.light(leds);
        user.ask("Which segment is lit in the digits? (a to g, . for dots, or Enter for none)",
                 [&](const std::string& answer) {
                     const bool is_new = answer.size() == 1 &&
                                         segment_names.find(answer) != std::string_view::npos &&
                                         segments.find(answer) == std::string::npos;
                     if (is_new || means_none(answer)) {
                         segments += is_new ? answer[0] : unconnected_segment;
                     }
                     return segments.size() == seg;
                 });
    }
    return segments;
}

bool is_name(const std::string& word) {
    return word.size() <= config::max_name_bytes && word[0] >= 'a' && word[0] <= 'z' &&
           word.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-") == std::string::npos;
}

/// The LEDs that are no stroke of a digit. A colon often hangs where a dot would.
std::vector<Led> spare_leds(Outputs outputs, const std::vector<unsigned>& order,
                            const std::string& segments) {
    std::vector<Led> leds;
    for (unsigned grid = 1; grid <= outputs.grids; ++grid) {
        for (unsigned seg = 1; seg <= outputs.segs; ++seg) {
            const char name = segments[seg - 1];
            if (name == '.' || name == unconnected_segment ||
                std::find(order.begin(), order.end(), grid) == order.end()) {
                leds.push_back({grid, seg});
            }
        }
    }
    return leds;
}

unsigned ask_colon_place(const Interview& user, std::size_t digits) {
    std::vector<unsigned> place;
    user.ask("How many digits stand left of the colon?", [&](const std::string& answer) {
        place = numbers_in(answer);
        return place.size() == 1 && place[0] >= 1 && place[0] <= digits;
    });
    return place[0];
}

std::string ask_indicators(const Interview& user, const std::vector<Led>& spare,
                           std::size_t digits) {
    user.light(spare);
    if (spare.empty() ||
        !user.ask_yes("Is a colon or another sign lit, apart from the digits' dots?")) {
        return "";
    }
    std::map<std::string, std::vector<std::string>> named;
    for (const Led led : spare) {
        user.light({led});
        std::string name;
        user.ask("What is lit? (colon, a name such as alarm, or Enter for a dot or nothing)",
                 [&](const std::string& answer) {
                     name = means_none(answer) || answer == "." ? ""
                            : answer == ":"                     ? std::string{colon_indicator}
                                                                : answer;
                     return name.empty() || is_name(name);
                 });
        if (!name.empty()) {
            const bool needs_place = name == colon_indicator && !named.contains(name);
            const std::string after =
                needs_place ? fmt::format(", after = {}", ask_colon_place(user, digits)) : "";
            named[name].push_back(
                fmt::format("{{ grid = {}, seg = {}{} }}", led.grid, led.seg, after));
        }
    }
    std::string lines;
    for (const auto& [name, leds] : named) {
        lines += leds.size() == 1
                     ? fmt::format("indicators.{} = {}\n", name, leds[0])
                     : fmt::format("indicators.{} = [{}]\n", name, fmt::join(leds, ", "));
    }
    return lines;
}

/// Digits with the other common pole hang on the SEGs, and their segments on the GRIDs.
std::string identify_crossed(const Interview& user) {
    const auto crossed = [](std::vector<Led> leds) {
        for (Led& led : leds) {
            std::swap(led.grid, led.seg);
        }
        return leds;
    };
    const Interview turned{
        .outputs = {user.outputs.segs, user.outputs.grids},
        .light = [&](const std::vector<Led>& leds) { user.light(crossed(leds)); },
        .say = user.say,
        .listen = user.listen};
    const std::vector<unsigned> order = ask_digit_order(turned, false);
    const std::string segments = ask_segments(turned, order);
    LedTable table;
    for (const unsigned seg : order) {
        auto& digit = table.emplace_back();
        for (const char name : segment_names) {
            const std::size_t grid = segments.find(name);
            digit.push_back(grid == std::string::npos
                                ? std::nullopt
                                : std::optional(Led{static_cast<unsigned>(grid + 1), seg}));
        }
    }
    return led_table_key(table) +
           ask_indicators(user, crossed(spare_leds(turned.outputs, order, segments)), order.size());
}

}  // namespace

std::string identify_digits(const Interview& user) {
    constexpr unsigned strokes = 7;
    const std::vector<unsigned> order = ask_digit_order(user, user.outputs.grids >= strokes);
    if (order.empty()) {
        return identify_crossed(user);
    }
    const std::string segments = ask_segments(user, order);
    return fmt::format(
        "digit-order = [{}]\nsegments = \"{}\"\n{}", fmt::join(order, ", "), segments,
        ask_indicators(user, spare_leds(user.outputs, order, segments), order.size()));
}

}  // namespace aipled::client
