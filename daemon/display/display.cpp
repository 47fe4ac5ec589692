#include "daemon/display/display.hpp"

#include "daemon/service/logging.hpp"
#include "text/printable.hpp"

namespace aipled {
namespace {

using namespace std::chrono_literals;

// Changes that come faster than this are rendered together.
constexpr Nanos render_interval = 2ms;
constexpr Nanos render_retry = 250ms;
constexpr Nanos shortest_fade_step = 20ms;
constexpr std::chrono::milliseconds longest_fade = 24h;

[[noreturn]] void refuse(const std::string& reason) {
    throw Refusal(Refusal::Cause::invalid_argument, reason);
}

}  // namespace

Display::Display(EventLoop& loop, const WallClock& clock, Link& link, DisplayConfig config,
                 std::shared_ptr<Fonts> fonts)
    : clock_(clock),
      link_(link),
      config_(std::move(config)),
      layers_(config_.layout.surface(), std::move(fonts), config_.font),
      saved_revision_(layers_.saved_revision()),
      timer_(loop, [this] { render(); }) {}

void Display::reconfigure(DisplayConfig config, std::shared_ptr<Fonts> fonts) {
    const unsigned before = brightness();
    if (config.tiles != config_.tiles) {
        probe_.reset();
    }
    config_ = std::move(config);
    for (const std::string& layer :
         layers_.refit(config_.layout.surface(), std::move(fonts), config_.font)) {
        log_of(config_.name)
            ->warn("display \"{}\": the layer {} no longer fits, and is removed", config_.name,
                   in_quotes(layer));
    }
    log_dormant_layers();
    if (brightness() != before) {
        on_property_change("Brightness");
    }
}

DisplayState Display::state() const {
    return {brightness_, power_, layers_.saved()};
}

void Display::restore(const DisplayState& state) {
    brightness_ = state.brightness;
    power_ = state.power;
    for (const SavedLayer& layer : state.layers) {
        layers_.restore(layer, clock_.now());
    }
    saved_revision_ = layers_.saved_revision();
    log_dormant_layers();
}

void Display::show(Request request, const std::string& caller) {
    layers_.show(std::move(request), caller, clock_.now(), admit);
    changed();
}

void Display::clear(const Options& options) {
    layers_.clear(options);
    changed();
}

void Display::control_timer(TimerAction action, std::chrono::milliseconds more,
                            const Options& options) {
    layers_.control_timer(action, more, options, clock_.now());
    changed();
}

void Display::adjust_brightness(std::int32_t change) {
    set_brightness(std::clamp<std::int64_t>(std::int64_t{brightness()} + change, 1, 100));
}

void Display::set_brightness(unsigned percent, std::chrono::milliseconds fade) {
    if (percent > 100) {
        refuse(fmt::format("the brightness is 0 to 100, not {}", percent));
    }
    if (fade > longest_fade) {
        throw Refusal(Refusal::Cause::limit_exceeded, "a fade takes at most a day");
    }
    const Nanos now = real_clock().now();
    fade_ = {level_at(now), now, now + fade};
    const bool differs = percent != brightness();
    if (std::exchange(brightness_, percent) != percent) {
        on_state_change("brightness");
    }
    if (differs) {
        on_property_change("Brightness");
    }
    changed();
}

void Display::set_power(bool on) {
    if (std::exchange(power_, on) != on) {
        on_state_change("power");
        on_property_change("Power");
        changed();
    }
}

void Display::identify(std::size_t tile, std::span<const Led> leds, std::string caller) {
    if (tile < 1 || tile > config_.tiles.size()) {
        refuse(fmt::format("there is no tile {}; the display has {}, counted from 1", tile,
                           config_.tiles.size()));
    }
    const TileConfig& chip = config_.tiles[tile - 1];
    const Outputs outputs = outputs_of(chip.chip, chip.options);
    Probe probe{std::move(caller), std::vector<Image>(config_.tiles.size())};
    for (const Led& led : leds) {
        if (led.grid < 1 || led.grid > outputs.grids || led.seg < 1 || led.seg > outputs.segs) {
            refuse(fmt::format("the chip has GRID 1 to {} and SEG 1 to {}, not {} and {}",
                               outputs.grids, outputs.segs, led.grid, led.seg));
        }
        light(probe.images[tile - 1], chip.chip, chip.options, led);
    }
    probe_ = leds.empty() ? std::nullopt : std::optional(std::move(probe));
    changed();
}

void Display::forget(std::string_view caller) {
    const std::vector<std::string> owners = layers_.tied_owners();
    if (std::find(owners.begin(), owners.end(), caller) != owners.end()) {
        layers_.drop_tied(caller);
        changed();
    }
    if (probe_ && probe_->caller == caller) {
        probe_.reset();
        changed();
    }
}

void Display::let_go() {
    catch_up();
    timer_.set(std::nullopt);
    if (config_.blank_on_stop) {
        link_.post(images_, 0);
    }
}

const Picture& Display::picture() {
    catch_up();
    return picture_;
}

std::vector<LayerInfo> Display::layers() {
    catch_up();
    return layers_.layers(clock_.now());
}

void Display::changed() {
    note_saved_layers();
    if (real_clock().now() >= rendered_at_ + render_interval) {
        render();
    } else if (!std::exchange(stale_, true)) {
        timer_.set(rendered_at_ + render_interval);
    }
}

void Display::catch_up() {
    if (stale_) {
        render();
    }
}

void Display::render() {
    try {
        draw();
        set_failure("");
    } catch (const std::exception& error) {
        stale_ = true;
        timer_.set_after(render_retry);
        set_failure(error.what());
    }
    for (const LayerChange& change : layers_.take_changes()) {
        on_layer_change(change);
    }
}

void Display::set_failure(const char* cause) {
    if (failure_ == cause) {
        return;
    }
    failure_ = cause;
    if (!failure_.empty()) {
        log_of(config_.name)
            ->error("display \"{}\": cannot draw the picture: {}", config_.name,
                    printable(failure_));
    }
    on_failure_change();
}

void Display::draw() {
    const Moment now = clock_.now();
    Rendering rendering = layers_.render(now);
    picture_ = std::move(rendering.picture);
    images_.resize(config_.tiles.size());
    config_.layout.write(picture_, images_);
    link_.post(probe_ ? probe_->images : images_, power_ ? level_at(now.steady) : 0);

    stale_ = false;
    rendered_at_ = now.steady;
    std::optional<Nanos> next = rendering.next_change;
    if (fade_ && now.steady < fade_->end) {
        const Nanos step = std::max(shortest_fade_step, (fade_->end - fade_->start) / 100);
        next = std::min({next.value_or(Nanos::max()), now.steady + step, fade_->end});
    }
    timer_.set(next);

    note_saved_layers();
}

void Display::note_saved_layers() {
    if (saved_revision_ != layers_.saved_revision()) {
        on_state_change("layers");
        saved_revision_ = layers_.saved_revision();
    }
}

void Display::log_dormant_layers() {
    for (const LayerInfo& layer : layers_.layers(clock_.now())) {
        if (!layer.dormant.empty()) {
            log_of(config_.name)
                ->warn("display \"{}\": the saved layer {} lies dormant until it fits: {}",
                       config_.name, in_quotes(layer.name), layer.dormant);
        }
    }
}

unsigned Display::level_at(Nanos now) const {
    if (!fade_ || now >= fade_->end) {
        return brightness();
    }
    const std::int64_t change = std::int64_t{brightness()} - fade_->from;
    return fade_->from + (now - fade_->start) * change / (fade_->end - fade_->start);
}

}  // namespace aipled
