#include "layers/layer.hpp"

#include <algorithm>
#include <array>

#include "content/indicator_content.hpp"
#include "text/letter_case.hpp"
#include "text/printable.hpp"

namespace aipled {
namespace {

constexpr std::size_t max_name_bytes = 128;
/// Bounds how often turns wake the daemon.
constexpr std::chrono::milliseconds min_turn{10};
constexpr std::chrono::seconds still_time{3};

Region read_region(OptionReader& options, const Surface& surface) {
    Region region;
    region.x = options.integer("x", 0, surface.width - 1, 0);
    region.y = options.integer("y", 0, surface.height - 1, 0);
    region.width = options.integer("width", 1, surface.width - region.x, surface.width - region.x);
    region.height =
        options.integer("height", 1, surface.height - region.y, surface.height - region.y);
    return region;
}

/// The colon goes with the digit before it.
Surface cropped(const Surface& whole, const Region& region) {
    Surface part{.kind = whole.kind,
                 .width = region.width,
                 .height = region.height,
                 .levels = whole.levels,
                 .indicators = whole.indicators,
                 .gauge_bars = whole.gauge_bars};
    if (whole.kind == Kind::segment) {
        const auto first = whole.fitted.begin() + region.x;
        part.fitted.assign(first, first + region.width);
        if (whole.colon_after > region.x && whole.colon_after <= region.x + region.width) {
            part.colon_after = whole.colon_after - region.x;
        }
    }
    return part;
}

}  // namespace

std::string read_layer_name(OptionReader& options, std::string_view fallback) {
    auto name = options.text("layer", max_name_bytes, fallback);
    if (name.empty() || printable(name) != name) {
        throw Refusal(Refusal::Cause::invalid_argument,
                      "a layer's name must be printable text, not " + in_quotes(name));
    }
    return name;
}

Layer::Layer(std::shared_ptr<const Request> asked, const Canvas& display)
    : request(std::move(asked)) {
    try {
        read(display);
    } catch (const Refusal& refusal) {
        content.reset();
        misfit = refusal;
    } catch (const std::bad_alloc&) {
        // One large layer must not stop a start or a reload.
        content.reset();
        misfit.emplace(Refusal::Cause::limit_exceeded, "there is too little memory for the layer");
    }
}

void Layer::read(const Canvas& display) {
    OptionReader options{request->options};
    // What holds on any display comes first, since a dormant layer needs it too.
    const auto* led = std::get_if<IndicatorRequest>(&request->content);
    name = read_layer_name(options, led ? "indicator-" + printable(lower_case(led->name)) : "main");
    persist = options.flag("persist");
    priority = static_cast<std::int32_t>(options.integer("priority", INT32_MIN, INT32_MAX, 0));
    ttl = options.duration("ttl", std::chrono::milliseconds{1});
    takes_turns = options.has("turn");
    if (!options.is_word("turn", "auto")) {
        fixed_turn = options.duration("turn", min_turn);
    }
    once = options.flag("once");
    tied = options.flag("tie");
    blink = options.flag("blink") || (led && blinks(*led));
    if (tied && persist) {
        throw Refusal(Refusal::Cause::invalid_argument,
                      "a tied layer cannot outlive its caller; leave out \"tie\" or \"persist\"");
    }

    if (led) {
        indicator = find_indicator(display.surface, led->name);
    } else {
        region = read_region(options, display.surface);
    }
    const Canvas canvas{cropped(display.surface, region), display.fonts, display.font,
                        once || (takes_turns && !fixed_turn)};
    content = std::visit([&](const auto& what) { return make_content(what, canvas, options); },
                         request->content);
    options.finish();
    repeat = read_repeat(options);
    if (once) {
        check_once(options);
    }
}

void Layer::check_once(const OptionReader& options) const {
    const char* obstacle = persist                                ? "\"persist\""
                           : takes_turns                          ? "\"turn\""
                           : options.has("repeat") && repeat == 0 ? "a \"repeat\" of 0"
                           : is_timer() && !content->end()        ? "a timer with no end"
                                                                  : nullptr;
    if (obstacle != nullptr) {
        throw Refusal(Refusal::Cause::invalid_argument, std::string{"\"once\" does not go with "} +
                                                            obstacle + "; leave out one of them");
    }
}

Nanos Layer::viewing_time() const {
    return pass.value_or(still_time);
}

std::chrono::milliseconds Layer::turn_length() const {
    return fixed_turn.value_or(std::chrono::floor<std::chrono::milliseconds>(viewing_time()));
}

std::optional<Nanos> Layer::end() const {
    if (!content || is_timer()) {
        return content ? content->end() : std::nullopt;
    }
    if (!pass) {
        return once ? std::optional<Nanos>{still_time} : std::nullopt;
    }
    if (repeat == 0) {
        return once ? pass : std::nullopt;
    }
    return *pass * std::min<std::int64_t>(repeat, max_duration / *pass);
}

bool Layer::covers(const Layer& other) const {
    const Region& a = region;
    const Region& b = other.region;
    return indicator == other.indicator && a.x <= b.x && a.y <= b.y &&
           a.x + a.width >= b.x + b.width && a.y + a.height >= b.y + b.height;
}

bool Layer::overlaps(const Layer& other) const {
    if (indicator || other.indicator) {
        return indicator == other.indicator;
    }
    const Region& a = region;
    const Region& b = other.region;
    return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height &&
           b.y < a.y + a.height;
}

std::string_view Layer::kind() const {
    // In the order of `Request::content`.
    constexpr std::array<std::string_view, std::variant_size_v<decltype(Request::content)>> kinds{
        "text", "number", "clock", "timer", "bar", "frame", "animation", "indicator"};
    return kinds.at(request->content.index());
}

std::size_t Layer::bytes() const {
    // Four bytes of digits cost far more to keep than their size.
    constexpr std::size_t bytes_to_keep_a_frame = 64;
    if (const auto* animation = std::get_if<AnimationRequest>(&request->content)) {
        const auto& steps = animation->steps;
        return steps.empty() ? 0 : steps.size() * (steps[0].frame.size() + bytes_to_keep_a_frame);
    }
    const auto* text = std::get_if<TextRequest>(&request->content);
    return text ? text->text.size() : region.width * region.height;
}

std::size_t Layer::memory() const {
    constexpr std::size_t bytes_to_place_a_letter = 16;
    const bool is_text = std::holds_alternative<TextRequest>(request->content);
    return bytes() * (is_text ? bytes_to_place_a_letter : 1);
}

}  // namespace aipled
