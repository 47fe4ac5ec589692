#include <fmt/core.h>

#include <algorithm>
#include <array>

#include <algorithm>

#include "daemon/bus/display_object.hpp"
#include "text/printable.hpp"

namespace aipled {
namespace {

const Surface& surface_of(DisplayObject& object) {
    return object.display().config().layout.surface();
}

const TileConfig& first_tile(DisplayObject& object) {
    return object.display().config().tiles.front();
}

void get_name(DisplayObject& object, Message value) {
    value.append("s", object.display().config().name.c_str());
}

void get_chip(DisplayObject& object, Message value) {
    value.append("s", std::string(spec_of(first_tile(object).chip).name).c_str());
}

void get_kind(DisplayObject& object, Message value) {
    value.append("s", surface_of(object).kind == Kind::segment ? "segment" : "matrix");
}

template <unsigned Surface::*measure>
void get_measure(DisplayObject& object, Message value) {
    value.append("u", surface_of(object).*measure);
}

void get_indicator_names(DisplayObject& object, Message value) {
    append_indicators(value, surface_of(object), ~std::uint64_t{0});
}

void get_outputs(DisplayObject& object, Message value) {
    value.nest('a', "(uu)", [&] {
        for (const TileConfig& tile : object.display().config().tiles) {
            const Outputs outputs = outputs_of(tile.chip, tile.options);
            value.append("(uu)", outputs.grids, outputs.segs);
        }
    });
}

void get_modes(DisplayObject& object, Message value) {
    value.nest('a', "(uus)", [&] {
        for (const auto& [outputs, setting] : spec_of(first_tile(object).chip).modes) {
            value.append("(uus)", outputs.grids, outputs.segs, std::string(setting).c_str());
        }
    });
}

void get_traits(DisplayObject& object, Message value) {
    const std::vector<TileConfig>& tiles = object.display().config().tiles;
    const ChipSpec& spec = spec_of(tiles.front().chip);
    const bool needs_realtime = std::any_of(
        tiles.begin(), tiles.end(), [](const TileConfig& tile) { return tile.needs_deadlines(); });
    value.nest('a', "s", [&] {
        for (const auto& [trait, has] : {std::pair{"any-kind", spec.any_kind},
                                         {"needs-realtime", needs_realtime},
                                         {"slows-itself", spec.slows_itself},
                                         {"takes-spidev", spec.takes_spi}}) {
            if (has) {
                value.append("s", trait);
            }
        }
    });
}

void get_port(DisplayObject& object, Message value) {
    value.append("s", std::string(name_of(first_tile(object).port)).c_str());
}

void get_max_speed(DisplayObject& object, Message value) {
    const double khz = first_tile(object).speed_khz;
    value.append("d", khz > 0 ? khz : Serial::baud / 1000.0);
}

void get_speed(DisplayObject& object, Message value) {
    value.append("d", object.link().channel().reports.take().khz);
}

void get_counters(DisplayObject& object, Message value) {
    const Counters counters = object.link().channel().reports.take().counters;
    value.append("a{st}", 7, "frames", counters.frames, "refreshes", counters.refreshes, "resends",
                 counters.resends, "repairs", counters.repairs, "bad-key-reads",
                 counters.bad_key_reads, "outages", object.link().outages(), "dropped-key-events",
                 counters.dropped_key_events);
}

void get_health(DisplayObject& object, Message value) {
    value.append("s", object.health().name());
}

void get_health_detail(DisplayObject& object, Message value) {
    value.append("s", object.health().detail.c_str());
}

void get_brightness(DisplayObject& object, Message value) {
    value.append("u", object.display().brightness());
}

void set_brightness(DisplayObject& object, Call& value) {
    object.display().set_brightness(value.read<std::uint32_t>('u'));
}

void get_power(DisplayObject& object, Message value) {
    value.append("b", int{object.display().power()});
}

void set_power(DisplayObject& object, Call& value) {
    object.display().set_power(value.read<int>('b') != 0);
}

/// The options follow the content in every `Show…` call.
void show(DisplayObject& object, Call& call, decltype(Request::content) content) {
    object.display().show({std::move(content), call.read_options()}, call.sender());
    reply(call);
}

void show_text(DisplayObject& object, Call& call) {
    show(object, call, TextRequest{call.read_text()});
}

void show_number(DisplayObject& object, Call& call) {
    show(object, call, NumberRequest{call.read<double>('d')});
}

void show_clock(DisplayObject& object, Call& call) {
    show(object, call, ClockRequest{call.read_text()});
}

void show_timer(DisplayObject& object, Call& call) {
    show(object, call, TimerRequest{call.read_duration()});
}

void show_bar(DisplayObject& object, Call& call) {
    show(object, call, BarRequest{call.read<double>('d')});
}

void show_frame(DisplayObject& object, Call& call) {
    show(object, call, FrameRequest{call.read_frame()});
}

void show_animation(DisplayObject& object, Call& call) {
    show(object, call, call.read_animation());
}

void show_indicator(DisplayObject& object, Call& call) {
    show(object, call, IndicatorRequest{call.read_text(), call.read_text()});
}

void clear(DisplayObject& object, Call& call) {
    object.display().clear(call.read_options());
    reply(call);
}

void control_timer(DisplayObject& object, Call& call) {
    // In the order of `TimerAction`.
    constexpr std::array<std::string_view, 4> names{"pause", "resume", "toggle", "add"};
    const std::string name = call.read_text();
    const auto* action = std::find(names.begin(), names.end(), name);
    if (action == names.end()) {
        throw Refusal(Refusal::Cause::invalid_argument,
                      "a timer's action is pause, resume, toggle or add, not " + in_quotes(name));
    }
    const auto more = call.read_duration();
    object.display().control_timer(static_cast<TimerAction>(action - names.begin()), more,
                                   call.read_options());
    reply(call);
}

void adjust_brightness(DisplayObject& object, Call& call) {
    object.display().adjust_brightness(call.read<std::int32_t>('i'));
    reply(call);
}

void toggle_power(DisplayObject& object, Call& call) {
    object.display().set_power(!object.display().power());
    reply(call);
}

void fade_brightness(DisplayObject& object, Call& call) {
    const auto percent = call.read<std::uint32_t>('u');
    object.display().set_brightness(percent, call.read_duration());
    reply(call);
}

void identify(DisplayObject& object, Call& call) {
    const auto tile = call.read<std::uint32_t>('u');
    object.display().identify(tile, call.read_leds(), call.sender());
    reply(call);
}

void sync(DisplayObject& object, Call& call) {
    object.display().catch_up();
    if (!object.display().failure().empty()) {
        LateReply(call).fail_unavailable(fmt::format(
            "display \"{}\": {}", object.display().config().name, object.health().detail));
        return;
    }
    object.link().confirm([late = LateReply(call), name = object.display().config().name](
                              const std::optional<std::string>& failure) {
        if (failure) {
            late.fail_unavailable(fmt::format("display \"{}\": {}", name, *failure));
        } else {
            late.succeed();
        }
    });
}

void get_frame(DisplayObject& object, Call& call) {
    reply(call, [&](Message out) { out.append(object.display().picture().frame); });
}

void get_lit_indicators(DisplayObject& object, Call& call) {
    reply(call, [&](Message out) {
        append_indicators(out, surface_of(object), object.display().picture().indicators);
    });
}

void append_layer(Message out, const LayerInfo& layer) {
    out.entry("name", "s", layer.name.c_str());
    out.entry("content", "s", layer.content.c_str());
    out.entry("priority", "i", layer.priority);
    out.entry("x", "u", layer.x);
    out.entry("y", "u", layer.y);
    out.entry("width", "u", layer.width);
    out.entry("height", "u", layer.height);
    out.entry("owner", "s", layer.owner.c_str());
    out.entry("tie", "b", int{layer.tied});
    out.entry("persist", "b", int{layer.persist});
    out.entry("visible", "b", int{layer.visible});
    out.entry("once", "b", int{layer.once});
    out.entry("paused", "b", int{layer.paused});
    for (const auto& [key, text] :
         {std::pair{"dormant", &layer.dormant}, {"warning", &layer.warning}}) {
        if (!text->empty()) {
            out.entry(key, "s", text->c_str());
        }
    }
    for (const auto& [key, time] :
         {std::pair{"ttl", layer.time_to_live}, {"time-left", layer.time_left}}) {
        if (time) {
            const auto left = std::chrono::ceil<std::chrono::milliseconds>(*time);
            out.entry(key, "t", static_cast<std::uint64_t>(left.count()));
        }
    }
}

void get_layers(DisplayObject& object, Call& call) {
    reply(call, [&](Message out) {
        out.nest('a', "a{sv}", [&] {
            for (const LayerInfo& layer : object.display().layers()) {
                out.nest('a', "{sv}", [&] { append_layer(out, layer); });
            }
        });
    });
}

template <void (*get)(DisplayObject&, Message)>
constexpr auto getter = getter_of<DisplayObject, get>;
template <void (*set)(DisplayObject&, Call&)>
constexpr auto setter = setter_of<DisplayObject, set>;

// clang-format off
const sd_bus_vtable display_table[] = {
    SD_BUS_VTABLE_START(0),
    SD_BUS_PROPERTY("Name", "s", getter<get_name>, 0, constant),
    SD_BUS_PROPERTY("Chip", "s", getter<get_chip>, 0, constant),
    SD_BUS_PROPERTY("Kind", "s", getter<get_kind>, 0, constant),
    SD_BUS_PROPERTY("Width", "u", getter<get_measure<&Surface::width>>, 0, constant),
    SD_BUS_PROPERTY("Height", "u", getter<get_measure<&Surface::height>>, 0, constant),
    SD_BUS_PROPERTY("Levels", "u", getter<get_measure<&Surface::levels>>, 0, constant),
    SD_BUS_PROPERTY("Indicators", "as", getter<get_indicator_names>, 0, constant),
    SD_BUS_PROPERTY("ColonAfter", "u", getter<get_measure<&Surface::colon_after>>, 0, constant),
    SD_BUS_PROPERTY("Outputs", "a(uu)", getter<get_outputs>, 0, constant),
    SD_BUS_PROPERTY("Modes", "a(uus)", getter<get_modes>, 0, constant),
    SD_BUS_PROPERTY("Traits", "as", getter<get_traits>, 0, constant),
    SD_BUS_PROPERTY("Port", "s", getter<get_port>, 0, constant),
    SD_BUS_PROPERTY("MaxSpeedKhz", "d", getter<get_max_speed>, 0, constant),
    SD_BUS_PROPERTY("SpeedKhz", "d", getter<get_speed>, 0, 0),
    SD_BUS_PROPERTY("Counters", "a{st}", getter<get_counters>, 0, 0),
    SD_BUS_PROPERTY("Health", "s", getter<get_health>, 0, signalled),
    SD_BUS_PROPERTY("HealthDetail", "s", getter<get_health_detail>, 0, signalled),
    SD_BUS_WRITABLE_PROPERTY("Brightness", "u", getter<get_brightness>, setter<set_brightness>, 0,
                             signalled | by_policy),
    SD_BUS_WRITABLE_PROPERTY("Power", "b", getter<get_power>, setter<set_power>, 0,
                             signalled | by_policy),
    SD_BUS_METHOD_WITH_ARGS("ShowText", SD_BUS_ARGS("s", text, "a{sv}", options),
                            SD_BUS_NO_RESULT, display_method<show_text>, by_policy),
    SD_BUS_METHOD_WITH_ARGS("ShowNumber", SD_BUS_ARGS("d", value, "a{sv}", options),
                            SD_BUS_NO_RESULT, display_method<show_number>, by_policy),
    SD_BUS_METHOD_WITH_ARGS("ShowClock", SD_BUS_ARGS("s", format, "a{sv}", options),
                            SD_BUS_NO_RESULT, display_method<show_clock>, by_policy),
    SD_BUS_METHOD_WITH_ARGS("ShowTimer", SD_BUS_ARGS("t", milliseconds, "a{sv}", options),
                            SD_BUS_NO_RESULT, display_method<show_timer>, by_policy),
    SD_BUS_METHOD_WITH_ARGS("ShowBar", SD_BUS_ARGS("d", percent, "a{sv}", options),
                            SD_BUS_NO_RESULT, display_method<show_bar>, by_policy),
    SD_BUS_METHOD_WITH_ARGS("ShowFrame", SD_BUS_ARGS("ay", frame, "a{sv}", options),
                            SD_BUS_NO_RESULT, display_method<show_frame>, by_policy),
    SD_BUS_METHOD_WITH_ARGS("ShowAnimation", SD_BUS_ARGS("a(ayt)", frames, "a{sv}", options),
                            SD_BUS_NO_RESULT, display_method<show_animation>, by_policy),
    SD_BUS_METHOD_WITH_ARGS("ShowIndicator", SD_BUS_ARGS("s", name, "s", state, "a{sv}", options),
                            SD_BUS_NO_RESULT, display_method<show_indicator>, by_policy),
    SD_BUS_METHOD_WITH_ARGS("Clear", SD_BUS_ARGS("a{sv}", options),
                            SD_BUS_NO_RESULT, display_method<clear>, by_policy),
    SD_BUS_METHOD_WITH_ARGS("ControlTimer",
                            SD_BUS_ARGS("s", action, "t", milliseconds, "a{sv}", options),
                            SD_BUS_NO_RESULT, display_method<control_timer>, by_policy),
    SD_BUS_METHOD_WITH_ARGS("AdjustBrightness", SD_BUS_ARGS("i", change),
                            SD_BUS_NO_RESULT, display_method<adjust_brightness>, by_policy),
    SD_BUS_METHOD("TogglePower", "", "", display_method<toggle_power>, by_policy),
    SD_BUS_METHOD_WITH_ARGS("FadeBrightness", SD_BUS_ARGS("u", percent, "t", milliseconds),
                            SD_BUS_NO_RESULT, display_method<fade_brightness>, by_policy),
    SD_BUS_METHOD_WITH_ARGS("Identify", SD_BUS_ARGS("u", tile, "a(uu)", leds),
                            SD_BUS_NO_RESULT, display_method<identify>, by_policy),
    SD_BUS_METHOD("Sync", "", "", display_method<sync>, by_policy),
    SD_BUS_METHOD_WITH_ARGS("GetFrame", SD_BUS_NO_ARGS,
                            SD_BUS_RESULT("ay", frame), display_method<get_frame>, by_policy),
    SD_BUS_METHOD_WITH_ARGS("GetLitIndicators", SD_BUS_NO_ARGS, SD_BUS_RESULT("as", lit),
                            display_method<get_lit_indicators>, by_policy),
    SD_BUS_METHOD_WITH_ARGS("GetLayers", SD_BUS_NO_ARGS,
                            SD_BUS_RESULT("aa{sv}", layers), display_method<get_layers>, by_policy),
    SD_BUS_SIGNAL_WITH_ARGS("TimerEnded", SD_BUS_ARGS("s", layer, "s", owner), 0),
    SD_BUS_SIGNAL_WITH_ARGS("LayerChanged", SD_BUS_ARGS("s", layer, "s", change, "s", owner), 0),
    SD_BUS_VTABLE_END,
};
// clang-format on

}  // namespace

const Interface display_members{display_interface, display_table};

void append_indicators(Message out, const Surface& surface, std::uint64_t lit) {
    out.nest('a', "s", [&] {
        for (std::size_t index = 0; index < surface.indicators.size(); ++index) {
            if ((lit >> index & 1) != 0) {
                out.append("s", surface.indicators[index].c_str());
            }
        }
    });
}

}  // namespace aipled
