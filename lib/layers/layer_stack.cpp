#include "layers/layer_stack.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "layers/composition.hpp"

namespace aipled {
namespace {

using std::chrono::milliseconds;

/// More than this between the two clocks means that the system clock has stepped.
constexpr milliseconds clock_step{1000};

milliseconds wall_time_of(Nanos steady, const Moment& now) {
    return std::chrono::floor<milliseconds>(now.wall - (now.steady - steady));
}

/// A time in the future counts as now.
Nanos steady_time_of(milliseconds wall, const Moment& now) {
    const auto today = std::max(std::chrono::floor<milliseconds>(now.wall), milliseconds{0});
    return now.steady - (today - std::clamp(wall, milliseconds{0}, today));
}

/// How long until its timer ends, if that is still to be signalled.
std::optional<Nanos> time_to_end(const Layer& layer, Nanos now) {
    const auto end = layer.content ? layer.content->end() : std::nullopt;
    if (!end || layer.history.end_signalled || (layer.ttl && *layer.ttl < *end)) {
        return std::nullopt;
    }
    return layer.history.started + *end - now;
}

std::optional<Nanos> time_to_live(const Layer& layer, Nanos now) {
    return layer.ttl ? std::optional{layer.history.shown + *layer.ttl - now} : std::nullopt;
}

/// Works out a restored layer's age from the system clock. A timer that has ended meanwhile is past
/// signalling.
void age_by_the_wall(Layer& layer, const Moment& now) {
    History& history = layer.history;
    history.shown = steady_time_of(history.shown_at, now);
    if (layer.kind() == "timer") {
        history.started = history.shown;
    }
    const auto left = time_to_end(layer, now.steady);
    history.end_signalled |= left && *left <= Nanos{0};
}

/// A board with no clock of its own boots at the time of its last shutdown, which may pass for the
/// true one. So the first step forward after a restore is time that the board was off.
void review_age(Layer& layer, const Moment& now) {
    const std::optional<Moment> then = layer.history.restored;
    if (!then || !now.wall_is_set) {
        return;
    }
    const Nanos step = (now.wall - now.steady) - (then->wall - then->steady);
    if (!then->wall_is_set || step > clock_step) {
        age_by_the_wall(layer, now);
    } else if (step >= -clock_step) {
        return;
    }
    layer.history.restored.reset();
}

LayerInfo info_of(const Layer& layer, Nanos now, bool visible) {
    return {.name = layer.name,
            .content = std::string{layer.kind()},
            .priority = layer.priority,
            .x = layer.region.x,
            .y = layer.region.y,
            .width = layer.region.width,
            .height = layer.region.height,
            .time_left = time_to_live(layer, now),
            .owner = layer.history.owner,
            .tied = layer.tied,
            .persist = layer.persist,
            .visible = visible,
            .dormant = layer.misfit ? layer.misfit->what() : ""};
}

/// Keeps the rhythm of a layer that a program shows again and again.
void carry_on(Layer& layer, const Layer& old) {
    const auto& content = layer.request->content;
    const bool replays = std::holds_alternative<TimerRequest>(content) ||
                         std::holds_alternative<AnimationRequest>(content);
    if (!replays && *layer.request == *old.request) {
        layer.history.started = old.history.started;
        if (!layer.ttl && !old.history.restored) {
            layer.history.shown = old.history.shown;
            layer.history.shown_at = old.history.shown_at;
        }
    }
    if (old.blink) {
        layer.history.blinking_since = old.history.blinking_since;
    }
    if (old.turn && old.priority == layer.priority) {
        layer.history.joined = old.history.joined;
        layer.history.arrival = old.history.arrival;
    }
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
    layer.history = {.owner = owner,
                     .shown = now.steady,
                     .shown_at = wall_time_of(now.steady, now),
                     .started = now.steady,
                     .blinking_since = now.steady,
                     .joined = now.steady};
    catch_up(now);
    check_room_for(layer, admit);
    add(std::move(layer));
}

void LayerStack::restore(const SavedLayer& layer, const Moment& now) {
    Layer restored{layer.request, {surface_, fonts_, font_}};
    restored.persist = true;
    restored.history = {.shown_at = layer.shown_at,
                        .restored = now,
                        .started = now.steady,
                        .blinking_since = now.steady,
                        .joined = now.steady};
    age_by_the_wall(restored, now);
    if (!restored.expired(now.steady)) {
        add(std::move(restored));
    }
}

void LayerStack::check_room_for(const Layer& layer, const Admission& admit) const {
    const Layer* old = nullptr;
    std::size_t bytes = layer.bytes();
    for (const Layer& other : layers_) {
        if (other.name == layer.name) {
            old = &other;
        } else {
            bytes += other.bytes();
        }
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

void LayerStack::add(Layer layer) {
    const auto old = std::find_if(layers_.begin(), layers_.end(),
                                  [&](const Layer& other) { return other.name == layer.name; });
    layer.history.arrival = ++arrivals_;
    bool saved_changes = layer.persist;
    if (old != layers_.end()) {
        carry_on(layer, *old);
        // A program that repeats itself should not wear out the SD card.
        const bool same =
            *layer.request == *old->request && layer.history.shown_at == old->history.shown_at &&
            std::none_of(old + 1, layers_.end(), [](const Layer& l) { return l.persist; });
        saved_changes = (layer.persist || old->persist) && !same;
        layers_.erase(old);
    }
    layers_.push_back(std::move(layer));
    saved_revision_ += saved_changes ? 1 : 0;
}

template <typename Predicate>
void LayerStack::remove_if(Predicate unwanted) {
    std::erase_if(layers_, [&](const Layer& layer) {
        const bool goes = unwanted(layer);
        saved_revision_ += goes && layer.persist ? 1 : 0;
        return goes;
    });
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
    remove_if([&](const Layer& layer) { return all || layer.name == name; });
}

void LayerStack::drop_tied(std::string_view owner) {
    remove_if([&](const Layer& layer) { return layer.tied && layer.history.owner == owner; });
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
        History& history = layer.history;
        review_age(layer, now);
        const auto shown_at = wall_time_of(history.shown, now);
        if (now.wall_is_set && !history.restored &&
            (history.shown_at < shown_at - clock_step ||
             history.shown_at > shown_at + clock_step)) {
            history.shown_at = shown_at;
            saved_revision_ += layer.persist ? 1 : 0;
        }
        if (const auto left = time_to_end(layer, now.steady); left && *left <= Nanos{0}) {
            history.end_signalled = true;
            timers_ended_.push_back({layer.name, history.owner});
        }
    }
    remove_if([&](const Layer& layer) { return layer.expired(now.steady); });
}

Rendering LayerStack::render(const Moment& now) {
    catch_up(now);
    std::optional<Nanos> first_end;
    for (const Layer& layer : layers_) {
        bring_forward(first_end, time_to_live(layer, now.steady));
        bring_forward(first_end, time_to_end(layer, now.steady));
    }
    const auto order = topmost_first(layers_, now.steady);
    Composition current = compose(order, surface_, now);
    const auto wait = time_to_change(order, surface_, now, current, first_end);
    return {.picture = std::move(current.picture),
            .next_change = wait ? std::optional{now.steady + *wait} : std::nullopt,
            .timers_ended = std::exchange(timers_ended_, {})};
}

std::vector<LayerInfo> LayerStack::layers(const Moment& now) const {
    const auto order = topmost_first(layers_, now.steady);
    const auto visible = compose(order, surface_, now).visible;
    std::vector<LayerInfo> infos;
    infos.reserve(layers_.size());
    for (const Layer* layer : order) {
        infos.push_back(info_of(*layer, now.steady,
                                std::find(visible.begin(), visible.end(), layer) != visible.end()));
    }
    for (const Layer& layer : layers_) {
        if (layer.misfit && !layer.expired(now.steady)) {
            infos.push_back(info_of(layer, now.steady, false));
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
            kept.push_back({layer.request, layer.history.shown_at});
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
        if (layer.misfit && !layer.persist) {
            dropped.push_back(old.name);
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
