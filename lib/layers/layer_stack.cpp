#include "layers/layer_stack.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "layers/ageing.hpp"
#include "layers/composition.hpp"
#include "layers/turns.hpp"
#include "text/printable.hpp"

namespace aipled {
namespace {

using Change = LayerChange::Type;

LayerInfo info_of(const Layer& layer, Nanos now) {
    const auto end = layer.end();
    return {.name = layer.name,
            .content = std::string{layer.kind()},
            .priority = layer.priority,
            .x = layer.region.x,
            .y = layer.region.y,
            .width = layer.region.width,
            .height = layer.region.height,
            .time_to_live = time_to_live(layer, now),
            .time_left = end ? std::optional{std::max(*end - layer.history.age(now), Nanos{0})}
                             : std::nullopt,
            .owner = layer.history.owner,
            .tied = layer.tied,
            .persist = layer.persist,
            .once = layer.once,
            .paused = layer.is_timer() && layer.history.paused_age,
            .dormant = layer.misfit ? layer.misfit->what() : ""};
}

}  // namespace

LayerStack::LayerStack(Surface surface, std::shared_ptr<Fonts> fonts, std::string font)
    : surface_(std::move(surface)), fonts_(std::move(fonts)), font_(std::move(font)) {}

LayerStack::LayerStack(LayerStack&&) noexcept = default;
LayerStack& LayerStack::operator=(LayerStack&&) noexcept = default;
LayerStack::~LayerStack() = default;

void LayerStack::show(Request request, const std::string& owner, const Moment& now,
                      const Admission& admit) {
    Layer layer{std::make_shared<const Request>(std::move(request)), {surface_, fonts_, font_}};
    if (layer.misfit) {
        throw Refusal(*layer.misfit);
    }
    layer.history = new_history(layer, owner, now);
    catch_up(now);
    check_room_for(layer, admit);
    add(std::move(layer), now);
    note(layers_.back(), Change::shown);
}

void LayerStack::restore(const SavedLayer& layer, const Moment& now) {
    Layer restored{layer.request, {surface_, fonts_, font_}};
    restored.persist = true;
    restore_history(restored, layer, now);
    if (!restored.expired(now.steady)) {
        add(std::move(restored), now);
    }
}

void LayerStack::check_room_for(const Layer& layer, const Admission& admit) const {
    const Layer* old = nullptr;
    std::size_t bytes = layer.bytes();
    std::size_t messages = 0;
    for (const Layer& other : layers_) {
        if (other.name == layer.name) {
            old = &other;
        } else {
            bytes += other.bytes();
            messages += other.once ? 1 : 0;
        }
    }
    if (layer.once && messages >= max_messages) {
        throw Refusal(
            Refusal::Cause::limit_exceeded,
            fmt::format("the display has a queue of {} messages, which is the limit; wait "
                        "until one has been shown",
                        max_messages));
    }
    if (!old && layers_.size() >= max_layers) {
        throw Refusal(Refusal::Cause::limit_exceeded,
                      fmt::format("the display has {} layers, which is the limit; clear one first",
                                  max_layers));
    }
    if (bytes > max_content_bytes) {
        throw Refusal(Refusal::Cause::limit_exceeded,
                      fmt::format("the display's layers would hold {} bytes; the limit is {}, so "
                                  "clear one first",
                                  bytes, max_content_bytes));
    }
    if (admit) {
        admit({.memory = static_cast<std::ptrdiff_t>(layer.memory() - (old ? old->memory() : 0)),
               .saves = layer.persist ? layer.request.get() : nullptr,
               .unsaves = old && old->persist ? old->request.get() : nullptr});
    }
}

void LayerStack::add(Layer layer, const Moment& now) {
    layer.pass = layer.content ? layer.content->pass(now) : std::nullopt;
    const auto old = std::find_if(layers_.begin(), layers_.end(),
                                  [&](const Layer& other) { return other.name == layer.name; });
    layer.history.arrival = ++arrivals_;
    bool saved_changes = layer.persist;
    if (old != layers_.end()) {
        carry_on(layer, *old, now.steady);
        // A program that repeats itself should not wear out the SD card.
        const bool same =
            *layer.request == *old->request && layer.history.shown_at == old->history.shown_at &&
            std::none_of(old + 1, layers_.end(), [](const Layer& l) { return l.persist; });
        saved_changes = (layer.persist || old->persist) && !same;
        turn_has_gone_ |= old->takes_turns && !layer.takes_turns;
        layers_.erase(old);
    }
    layers_.push_back(std::move(layer));
    saved_revision_ += saved_changes ? 1 : 0;
}

template <typename Predicate>
void LayerStack::remove_if(Change why, Predicate unwanted) {
    std::erase_if(layers_, [&](const Layer& layer) {
        if (!unwanted(layer)) {
            return false;
        }
        saved_revision_ += layer.persist ? 1 : 0;
        turn_has_gone_ |= layer.takes_turns;
        note(layer, why);
        return true;
    });
}

void LayerStack::note(const Layer& layer, Change change) {
    changes_.push_back({layer.name, change, layer.history.owner, layer.is_timer()});
}

std::vector<LayerChange> LayerStack::take_changes() {
    return std::exchange(changes_, {});
}

void LayerStack::clear(const Options& options) {
    OptionReader reader{options};
    const auto name = read_layer_name(reader);
    const bool all = reader.flag("all");
    reader.finish();
    if (all && reader.has("layer")) {
        throw Refusal(Refusal::Cause::invalid_argument,
                      "clear either one layer or all; leave out \"layer\" or \"all\"");
    }
    remove_if(Change::removed, [&](const Layer& layer) { return all || layer.name == name; });
}

void LayerStack::control_timer(TimerAction action, std::chrono::milliseconds more,
                               const Options& options, const Moment& now) {
    OptionReader reader{options};
    const auto name = read_layer_name(reader);
    reader.finish();
    catch_up(now);
    const auto timer = std::find_if(layers_.begin(), layers_.end(), [&](const Layer& layer) {
        return layer.name == name && layer.is_timer() && layer.content;
    });
    if (timer == layers_.end()) {
        throw Refusal(Refusal::Cause::invalid_argument,
                      fmt::format("the layer {} holds no timer", in_quotes(name)));
    }
    const auto end = timer->end();
    const Nanos age = std::min(timer->history.age(now.steady), end.value_or(Nanos::max()));
    bool pauses = timer->history.paused_age.has_value();
    timer->history.was_set_going |= pauses || age == end;
    if (action != TimerAction::add) {
        pauses =
            (action == TimerAction::toggle ? !pauses : action == TimerAction::pause) && age != end;
    } else if (!end) {
        throw Refusal(Refusal::Cause::invalid_argument,
                      "a timer with no end cannot take more time");
    } else if (more.count() > 0) {
        Request request = *timer->request;
        std::get<TimerRequest>(request.content).duration += std::min(more, 2 * max_duration);
        Layer longer{std::make_shared<const Request>(std::move(request)),
                     {surface_, fonts_, font_}};
        if (longer.misfit) {
            throw Refusal(*longer.misfit);
        }
        longer.history = timer->history;
        longer.history.has_finished = false;
        *timer = std::move(longer);
    }
    timer->history.run_from(age, now.steady);
    if (pauses) {
        timer->history.paused_age = age;
    }
    saved_revision_ += timer->persist ? 1 : 0;
}

void LayerStack::drop_tied(std::string_view owner) {
    remove_if(Change::removed,
              [&](const Layer& layer) { return layer.tied && layer.history.owner == owner; });
}

std::vector<std::string> LayerStack::tied_owners() const {
    std::vector<std::string> owners;
    for (const Layer& layer : layers_) {
        const auto& owner = layer.history.owner;
        if (layer.tied && std::find(owners.begin(), owners.end(), owner) == owners.end()) {
            owners.push_back(owner);
        }
    }
    return owners;
}

void LayerStack::catch_up(const Moment& now) {
    for (Layer& layer : layers_) {
        saved_revision_ += follow_the_wall(layer, now) && layer.persist ? 1 : 0;
        const bool had_an_end = time_to_finish(layer, now.steady).has_value();
        const bool is_late = std::exchange(layer.history.has_just_woken, false);
        layer.pass = layer.content ? layer.content->pass(now) : std::nullopt;
        const auto left = time_to_finish(layer, now.steady);
        // Text that has come to fit has no more passes to make.
        if ((left && *left <= Nanos{0}) || (had_an_end && !layer.end())) {
            layer.history.has_finished = true;
            if (!is_late) {
                note(layer, Change::finished);
            }
        }
    }
    std::erase_if(layers_,
                  [](const Layer& layer) { return layer.once && layer.history.has_finished; });
    remove_if(Change::expired, [&](const Layer& layer) { return layer.expired(now.steady); });
    follow_turns(now.steady);
}

/// Notes which turns have begun, so that a change to one layer does not shift the whole round.
void LayerStack::follow_turns(Nanos now) {
    const bool has_gap = std::exchange(turn_has_gone_, false);
    const auto order = topmost_first(layers_, now);
    for (Layer& layer : layers_) {
        const auto turn = layer.content ? turn_around(layer, order, now) : std::nullopt;
        if (turn && turn->layer == &layer && turn->began != layer.history.turn_began) {
            // One that comes early, as the layer before it has gone, still has its whole pass.
            layer.history.turn_began = has_gap && !layer.fixed_turn ? now : turn->began;
        }
    }
}

/// Runs the messages that can be seen, and holds the others at the start of their pass. Returns
/// whether one has begun to run.
bool LayerStack::follow_messages(const Composition& seen, Nanos now) {
    bool has_begun = false;
    for (Layer& layer : layers_) {
        if (!layer.once || layer.is_timer()) {
            continue;
        }
        const Nanos age = layer.history.age(now);
        if (!seen.shows(layer)) {
            layer.history.paused_age = age - age % layer.viewing_time();
        } else if (layer.history.paused_age) {
            layer.history.run_from(age, now);
            has_begun = true;
        }
    }
    return has_begun;
}

Rendering LayerStack::render(const Moment& now) {
    catch_up(now);
    const auto order = topmost_first(layers_, now.steady);
    Composition current = compose(order, surface_, now);
    if (follow_messages(current, now.steady)) {
        current = compose(order, surface_, now);
    }
    std::optional<Nanos> limit;
    for (const Layer& layer : layers_) {
        bring_forward(limit, time_to_live(layer, now.steady));
        bring_forward(limit, time_to_finish(layer, now.steady));
        if (layer.once) {
            // Any step may cover it or bring it out, even one that changes no LED.
            bring_forward(limit, current.lasts);
        }
    }
    const auto wait = time_to_change(order, surface_, now, current, limit);
    return {.picture = std::move(current.picture),
            .next_change = wait ? std::optional{now.steady + *wait} : std::nullopt};
}

std::vector<LayerInfo> LayerStack::layers(const Moment& now) const {
    const auto order = topmost_first(layers_, now.steady);
    const Composition seen = compose(order, surface_, now);
    std::vector<LayerInfo> infos;
    infos.reserve(layers_.size());
    for (const Layer* layer : order) {
        LayerInfo& info = infos.emplace_back(info_of(*layer, now.steady));
        info.visible = seen.shows(*layer);
        info.warning = layer->content->warning();
        if (info.warning.empty()) {
            info.warning = turn_warning(*layer, order);
        }
    }
    for (const Layer& layer : layers_) {
        if (layer.misfit && !layer.expired(now.steady)) {
            infos.push_back(info_of(layer, now.steady));
        }
    }
    return infos;
}

std::size_t LayerStack::memory() const {
    std::size_t bytes = 0;
    for (const Layer& layer : layers_) {
        bytes += layer.memory();
    }
    return bytes;
}

std::vector<SavedLayer> LayerStack::saved() const {
    std::vector<SavedLayer> kept;
    for (const Layer& layer : layers_) {
        if (layer.persist) {
            kept.push_back(saved_form(layer));
        }
    }
    return kept;
}

std::uint64_t LayerStack::saved_revision() const {
    return saved_revision_;
}

std::vector<std::string> LayerStack::refit(Surface surface, std::shared_ptr<Fonts> fonts,
                                           std::string font) {
    const Canvas display{std::move(surface), std::move(fonts), std::move(font)};
    // Apart from the old ones, so that running out of memory half way loses none.
    std::vector<Layer> refitted;
    std::vector<std::string> dropped;
    for (const Layer& old : layers_) {
        Layer layer{old.request, display};
        layer.persist = old.persist;
        layer.history = old.history;
        layer.history.has_just_woken |= old.misfit.has_value();
        layer.pass = old.pass;
        if (layer.misfit && !layer.persist) {
            dropped.push_back(old.name);
            note(old, Change::removed);
        } else {
            refitted.push_back(std::move(layer));
        }
    }
    surface_ = display.surface;
    fonts_ = display.fonts;
    font_ = display.font;
    layers_ = std::move(refitted);
    return dropped;
}

}  // namespace aipled
