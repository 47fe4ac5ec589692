#include "layers/composition.hpp"

#include <algorithm>

namespace aipled {
namespace {

/// Enough for the half seconds of a minute, and for the quarter hours of a day.
constexpr std::size_t max_look_ahead_steps = 128;
/// Fewer steps where there are many layers or large ones. Work is counted in pixels.
constexpr std::size_t max_look_ahead_work = 1 << 20;
constexpr std::size_t work_to_draw_a_layer = 1024;

struct Turn {
    bool mine = true;
    std::optional<Nanos> lasts;
};

/// The layers that take turns with `layer`, through others too, in the order that they joined.
std::vector<const Layer*> circle_of(const Layer& layer, std::span<const Layer* const> layers) {
    std::vector<const Layer*> circle{&layer};
    std::vector<const Layer*> others;
    std::copy_if(layers.begin(), layers.end(), std::back_inserter(others), [&](const Layer* other) {
        return other != &layer && other->turn && other->priority == layer.priority;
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

/// The round starts with the last to join, so that a new layer shows at once.
Turn turn_of(const Layer& layer, std::span<const Layer* const> layers, Nanos now) {
    if (!layer.turn) {
        return {};
    }
    auto circle = circle_of(layer, layers);
    if (circle.size() == 1) {
        return {};
    }
    std::rotate(circle.begin(), circle.end() - 1, circle.end());
    // In milliseconds, as the longest turns of many layers overflow nanoseconds.
    using std::chrono::milliseconds;
    const auto length_of = [](const Layer* member) {
        return std::chrono::floor<milliseconds>(member->turn.value_or(Nanos{}));
    };
    milliseconds round{};
    for (const Layer* member : circle) {
        round += length_of(member);
    }
    const Nanos since = now - circle.front()->history.joined;
    Nanos into = since - std::chrono::floor<milliseconds>(since) / round * round;
    auto member = circle.begin();
    for (; into >= length_of(*member); ++member) {
        into -= length_of(*member);
    }
    return {*member == &layer, length_of(*member) - into};
}

Patch draw(const Layer& layer, const Moment& now) {
    Patch patch = layer.content->draw(now.steady - layer.history.started, now);
    const auto lit = [](std::uint8_t cell) { return cell != 0; };
    if (layer.blink && (patch.colon || std::any_of(patch.frame.begin(), patch.frame.end(), lit))) {
        const Nanos blinking = now.steady - layer.history.blinking_since;
        if (blinking / blink_phase % 2 != 0) {
            patch = {Frame(patch.frame.size())};
        }
        bring_forward(patch.lasts, blink_phase - blinking % blink_phase);
    }
    return patch;
}

/// Hands each digit, pixel and indicator to the first layer that asks for it.
class Sheet {
public:
    explicit Sheet(const Surface& surface)
        : surface_(surface),
          frame_size_(surface.width * surface.height),
          cells_(frame_size_ + surface.indicators.size()),
          taken_(cells_.size()) {}

    bool has_room_for(const Layer& layer) const {
        bool room = false;
        each_cell(layer, [&](std::size_t cell, std::size_t) { room = room || !taken_[cell]; });
        return room;
    }

    void put(const Layer& layer, const Patch& patch) {
        each_cell(layer, [&](std::size_t cell, std::size_t in_patch) {
            if (!taken_[cell]) {
                taken_[cell] = true;
                cells_[cell] = patch.frame[in_patch];
                colon_ = cell + 1 == surface_.colon_after ? patch.colon : colon_;
            }
        });
    }

    Picture picture() const {
        Picture result{Frame(cells_.data(), cells_.data() + frame_size_)};
        for (std::size_t n = 0; n < surface_.fitted.size(); ++n) {
            result.frame[n] &= surface_.fitted[n];
        }
        for (std::size_t n = 0; n < surface_.indicators.size(); ++n) {
            const bool is_colon = surface_.indicators[n] == colon_indicator;
            const auto cell = frame_size_ + n;
            if (taken_[cell] ? cells_[cell] != 0 : is_colon && colon_) {
                result.indicators |= std::uint64_t{1} << n;
                if (is_colon && colon_is_bit_7(surface_)) {
                    result.frame[surface_.colon_after - 1] |= dot_bit;
                }
            }
        }
        return result;
    }

private:
    template <typename Visit>
    void each_cell(const Layer& layer, Visit visit) const {
        if (layer.indicator) {
            visit(frame_size_ + *layer.indicator, 0);
        }
        const Region& region = layer.region;
        for (unsigned y = 0; y < region.height; ++y) {
            for (unsigned x = 0; x < region.width; ++x) {
                visit((region.y + y) * surface_.width + region.x + x, y * region.width + x);
            }
        }
    }

    const Surface& surface_;
    std::size_t frame_size_;
    /// The frame, and then one for each indicator.
    std::vector<std::uint8_t> cells_;
    std::vector<bool> taken_;
    bool colon_ = false;
};

}  // namespace

std::vector<const Layer*> topmost_first(std::span<const Layer> layers, Nanos now) {
    std::vector<const Layer*> order;
    for (auto layer = layers.rbegin(); layer != layers.rend(); ++layer) {
        if (layer->content && !layer->expired(now)) {
            order.push_back(&*layer);
        }
    }
    std::stable_sort(order.begin(), order.end(),
                     [](const Layer* a, const Layer* b) { return a->priority > b->priority; });
    return order;
}

Composition compose(std::span<const Layer* const> layers, const Surface& surface,
                    const Moment& now) {
    Composition result;
    Sheet sheet{surface};
    for (const Layer* layer : layers) {
        result.work += layer->region.width * layer->region.height;
        if (!sheet.has_room_for(*layer)) {
            continue;
        }
        result.work += work_to_draw_a_layer;
        const Turn turn = turn_of(*layer, layers, now.steady);
        bring_forward(result.lasts, turn.lasts);
        if (turn.mine) {
            const Patch patch = draw(*layer, now);
            sheet.put(*layer, patch);
            bring_forward(result.lasts, patch.lasts);
            result.visible.push_back(layer);
        }
    }
    result.picture = sheet.picture();
    return result;
}

std::optional<Nanos> time_to_change(std::span<const Layer* const> layers, const Surface& surface,
                                    const Moment& now, const Composition& current,
                                    std::optional<Nanos> limit) {
    const auto work_a_step = current.work + current.picture.frame.size();
    const auto steps = std::min(max_look_ahead_steps, max_look_ahead_work / work_a_step);
    const Nanos horizon = limit.value_or(max_duration);
    std::optional<Nanos> ahead = current.lasts;
    for (std::size_t step = 0; step < steps && ahead && *ahead < horizon; ++step) {
        const Moment then{now.steady + *ahead, now.wall + *ahead, now.wall_is_set};
        const Composition next = compose(layers, surface, then);
        if (next.picture != current.picture) {
            break;
        }
        ahead = next.lasts ? std::optional{*ahead + *next.lasts} : std::nullopt;
    }
    bring_forward(ahead, limit);
    return ahead;
}

}  // namespace aipled
