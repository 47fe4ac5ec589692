#include "layers/turns.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>
#include <vector>

#include "text/printable.hpp"

namespace aipled {
namespace {

using std::chrono::milliseconds;

/// The layers that take turns with `layer`, through others too, in the order that they joined.
std::vector<const Layer*> circle_of(const Layer& layer, std::span<const Layer* const> layers) {
    std::vector<const Layer*> circle{&layer};
    std::vector<const Layer*> others;
    std::copy_if(layers.begin(), layers.end(), std::back_inserter(others), [&](const Layer* other) {
        return other != &layer && other->takes_turns && other->priority == layer.priority;
    });
    for (std::size_t n = 0; n < circle.size(); ++n) {
        const auto touching = std::partition(others.begin(), others.end(), [&](const Layer* other) {
            return !other->overlaps(*circle[n]);
        });
        std::copy(touching, others.end(), std::back_inserter(circle));
        others.erase(touching, others.end());
    }
    std::sort(circle.begin(), circle.end(), [](const Layer* a, const Layer* b) {
        return a->history.arrival < b->history.arrival;
    });
    return circle;
}

}  // namespace

std::optional<Turn> turn_around(const Layer& layer, std::span<const Layer* const> layers,
                                Nanos now) {
    if (!layer.takes_turns) {
        return std::nullopt;
    }
    auto circle = circle_of(layer, layers);
    if (circle.size() == 1) {
        return std::nullopt;
    }
    // The round counts from the latest turn that is known to have begun. That is at first the turn
    // of the last to join, so that a new layer shows at once.
    const auto latest =
        std::max_element(circle.begin(), circle.end(), [](const Layer* a, const Layer* b) {
            return std::tie(a->history.turn_began, a->history.arrival) <
                   std::tie(b->history.turn_began, b->history.arrival);
        });
    std::rotate(circle.begin(), latest, circle.end());
    // In milliseconds, as the longest turns of many layers overflow nanoseconds.
    milliseconds round{};
    for (const Layer* member : circle) {
        round += member->turn_length();
    }
    const Nanos since = now - circle.front()->history.turn_began;
    Nanos into = since - std::chrono::floor<milliseconds>(since) / round * round;
    auto member = circle.begin();
    for (; into >= (*member)->turn_length(); ++member) {
        into -= (*member)->turn_length();
    }
    return Turn{*member, now - into, now - into + (*member)->turn_length()};
}

std::string turn_warning(const Layer& layer, std::span<const Layer* const> layers) {
    const auto below = std::find(layers.begin(), layers.end(), &layer) + 1;
    const auto hidden = std::find_if(below, layers.end(), [&](const Layer* other) {
        return other->priority == layer.priority && other->takes_turns != layer.takes_turns &&
               layer.covers(*other);
    });
    if (hidden != layers.end() && !layer.ttl && !layer.once) {
        return fmt::format(
            "the layer {} hides {} for good, as only one of them takes turns; give both a turn",
            in_quotes(layer.name), in_quotes((*hidden)->name));
    }
    if (layer.fixed_turn && layer.pass > layer.fixed_turn && layer.kind() != "animation") {
        return fmt::format(
            "the text takes {:.1f} s to scroll through, which is more than its turn; with "
            "\"--turn auto\" each turn shows all of it",
            std::chrono::duration<double>(*layer.pass).count());
    }
    return "";
}

}  // namespace aipled
