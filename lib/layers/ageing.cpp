#include "layers/ageing.hpp"

#include <algorithm>
#include <cctype>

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

/// Works out a restored layer's age from the system clock. A timer that has ended meanwhile is past
/// signalling.
void age_by_the_wall(Layer& layer, const Moment& now) {
    History& history = layer.history;
    const Nanos shown = steady_time_of(history.shown_at, now);
    if (layer.is_timer() && !history.was_set_going) {
        history.started = std::min(history.started + shown - history.shown, now.steady);
    }
    history.shown = shown;
    const auto left = time_to_finish(layer, now.steady);
    history.has_finished |= left && *left <= Nanos{0};
}

/// A board with no clock of its own boots at the time of its last shutdown, which may pass for the
/// true one. So the first step forward after a restore is time that the board was off.
void review_age(Layer& layer, const Moment& then, const Moment& now) {
    const Nanos step = (now.wall - now.steady) - (then.wall - then.steady);
    if (!then.wall_is_set || step > clock_step) {
        age_by_the_wall(layer, now);
    } else if (step >= -clock_step) {
        return;
    }
    layer.history.restored.reset();
}

/// The text with one 0 for each number, its sign, its decimals and the blanks that pad it.
std::string without_numbers(std::string_view text) {
    std::string rest;
    for (const char letter : text) {
        if (std::isdigit(static_cast<unsigned char>(letter)) == 0) {
            rest += letter;
            continue;
        }
        if (rest.ends_with("0.") || rest.ends_with("0,")) {
            rest.pop_back();
        }
        if (!rest.ends_with('0')) {
            rest.erase(rest.ends_with("\u2212") ? rest.size() - 3 : rest.size());
            rest.erase(rest.find_last_not_of("+- ") + 1);
            rest += '0';
        }
    }
    return rest;
}

bool only_numbers_differ(const Layer& layer, const Layer& old) {
    const auto* text = std::get_if<TextRequest>(&layer.request->content);
    const auto* old_text = std::get_if<TextRequest>(&old.request->content);
    return text && old_text && layer.request->options == old.request->options &&
           without_numbers(text->text) == without_numbers(old_text->text);
}

}  // namespace

History new_history(const Layer& layer, const std::string& owner, const Moment& now) {
    return {.owner = owner,
            .shown = now.steady,
            .shown_at = wall_time_of(now.steady, now),
            .started = now.steady,
            .paused_age = layer.once && !layer.is_timer() ? std::optional{Nanos{0}} : std::nullopt,
            .blinking_since = now.steady,
            .turn_began = now.steady};
}

SavedLayer saved_form(const Layer& layer) {
    const History& history = layer.history;
    SavedLayer saved{layer.request, history.shown_at};
    if (history.paused_age) {
        saved.paused_at = std::chrono::floor<milliseconds>(*history.paused_age);
    } else if (layer.is_timer()) {
        saved.delay = std::chrono::floor<milliseconds>(history.started - history.shown);
    }
    return saved;
}

void restore_history(Layer& layer, const SavedLayer& saved, const Moment& now) {
    History& history = layer.history = new_history(layer, "", now);
    history.shown_at = saved.shown_at;
    history.restored = now;
    if (layer.is_timer()) {
        history.started += saved.delay;
        history.paused_age = saved.paused_at;
    }
    age_by_the_wall(layer, now);
}

bool follow_the_wall(Layer& layer, const Moment& now) {
    History& history = layer.history;
    if (now.wall_is_set && history.restored) {
        review_age(layer, *history.restored, now);
    }
    const auto shown_at = wall_time_of(history.shown, now);
    if (!now.wall_is_set || history.restored ||
        (history.shown_at >= shown_at - clock_step && history.shown_at <= shown_at + clock_step)) {
        return false;
    }
    history.shown_at = shown_at;
    return true;
}

void carry_on(Layer& layer, const Layer& old, Nanos now) {
    History& history = layer.history;
    const bool replays = layer.once || layer.is_timer() || layer.kind() == "animation";
    if (!replays && *layer.request == *old.request) {
        history.started = old.history.started;
        if (!layer.ttl && !old.history.restored) {
            history.shown = old.history.shown;
            history.shown_at = old.history.shown_at;
        }
    } else if (!replays && layer.repeat == 0 && layer.pass && old.pass &&
               only_numbers_differ(layer, old)) {
        // By its place in this pass, as the new passes may be of another length.
        history.run_from(std::min(old.history.age(now) % *old.pass, *layer.pass), now);
    }
    if (old.blink) {
        history.blinking_since = old.history.blinking_since;
    }
    if (old.takes_turns && layer.takes_turns && old.priority == layer.priority) {
        history.turn_began = old.history.turn_began;
        history.arrival = old.history.arrival;
    }
}

std::optional<Nanos> time_to_live(const Layer& layer, Nanos now) {
    return layer.ttl ? std::optional{layer.history.shown + *layer.ttl - now} : std::nullopt;
}

std::optional<Nanos> time_to_finish(const Layer& layer, Nanos now) {
    const auto end = layer.end();
    if (!end || layer.history.has_finished || layer.history.paused_age) {
        return std::nullopt;
    }
    const Nanos left = *end - layer.history.age(now);
    return time_to_live(layer, now).value_or(left) < left ? std::nullopt : std::optional{left};
}

}  // namespace aipled
