#include "layers/composition.hpp"

#include <algorithm>
#include <tuple>

#include "layers/turns.hpp"

namespace aipled {
namespace {

/// Enough for the half seconds of a minute, and for the quarter hours of a day.
constexpr std::size_t max_look_ahead_steps = 128;
/// Fewer steps where there are many layers or large ones. Work is counted in pixels.
constexpr std::size_t max_look_ahead_work = 1 << 20;
constexpr std::size_t work_to_draw_a_layer = 1024;

Patch draw(const Layer& layer, const std::optional<Turn>& turn, const Moment& now) {
    const bool starts_with_turn = turn && !layer.fixed_turn && !layer.is_timer();
    const Nanos age = starts_with_turn ? now.steady - turn->began : layer.history.age(now.steady);
    const bool paused = layer.history.paused_age.has_value();
    Patch patch = paused ? layer.content->draw_paused(age, now) : layer.content->draw(age, now);
    if (paused) {
        patch.lasts.reset();
    }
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
        lit_by_content_ |= patch.indicators;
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
            const bool asked_for = (is_colon && colon_) || (lit_by_content_ >> n & 1) != 0;
            if (taken_[cell] ? cells_[cell] != 0 : asked_for) {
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
    std::uint64_t lit_by_content_ = 0;
};

}  // namespace

std::vector<const Layer*> topmost_first(std::span<const Layer> layers, Nanos now) {
    std::vector<const Layer*> order;
    for (auto layer = layers.rbegin(); layer != layers.rend(); ++layer) {
        if (layer->content && !layer->expired(now)) {
            order.push_back(&*layer);
        }
    }
    // Messages come above the others of their priority, the oldest first, and so they queue.
    const auto rank = [](const Layer* layer) {
        return std::tuple(layer->priority, layer->once, layer->once ? ~layer->history.arrival : 0);
    };
    std::stable_sort(order.begin(), order.end(),
                     [&](const Layer* a, const Layer* b) { return rank(a) > rank(b); });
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
        const std::optional<Turn> turn = turn_around(*layer, layers, now.steady);
        if (turn) {
            bring_forward(result.lasts, turn->ends - now.steady);
        }
        if (!turn || turn->layer == layer) {
            const Patch patch = draw(*layer, turn, now);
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
