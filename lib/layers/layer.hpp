#pragma once

#include "content/content.hpp"
#include "layers/layer_stack.hpp"

namespace aipled {

struct Region {
    unsigned x = 0, y = 0, width = 0, height = 0;
};

/// What a layer's request does not say. Times are on the steady clock.
struct History {
    std::string owner;
    /// The time to live counts from here.
    Nanos shown{};
    /// `shown` on the system clock.
    std::chrono::milliseconds shown_at{};
    /// When it was restored, while `shown` rests on what the system clock said then.
    std::optional<Moment> restored;
    /// The content's age counts from here, unless it stands still at `paused_age`: a timer that has
    /// been paused, or a message that waits to be seen.
    Nanos started{};
    std::optional<Nanos> paused_age;
    Nanos blinking_since{};
    /// When its latest turn began, and as which of the display's arrivals it joined.
    Nanos turn_began{};
    std::uint64_t arrival = 0;
    bool has_finished = false;
    /// A timer that stood still has been set going, so the time before that is none of its age.
    bool was_set_going = false;
    /// It was dormant until the last refit, so an end that has passed is past signalling.
    bool has_just_woken = false;

    Nanos age(Nanos now) const { return paused_age.value_or(now - started); }
    void run_from(Nanos age, Nanos now) {
        started = now - age;
        paused_age.reset();
    }
};

/// A request that has been checked against a display.
struct Layer {
    /// Sets `misfit` if the request is wrong, or wrong for this display.
    Layer(std::shared_ptr<const Request> asked, const Canvas& display);

    bool expired(Nanos now) const { return ttl && now - history.shown >= *ttl; }
    bool overlaps(const Layer& other) const;
    bool covers(const Layer& other) const;
    /// As in `LayerInfo::content`.
    std::string_view kind() const;
    bool is_timer() const { return std::holds_alternative<TimerRequest>(request->content); }
    /// The size of its text or frames.
    std::size_t bytes() const;
    /// What those take once they are ready to draw.
    std::size_t memory() const;

    /// How long it takes to see it: a pass, or a moment for what is still.
    Nanos viewing_time() const;
    std::chrono::milliseconds turn_length() const;
    /// The age at which its timer or its passes are over; nothing for what has no end.
    std::optional<Nanos> end() const;

    /// Shared, since the content points into it and a refitted layer takes it over.
    std::shared_ptr<const Request> request;
    std::string name;
    std::int32_t priority = 0;
    std::optional<Nanos> ttl;
    bool takes_turns = false;
    /// Nothing for a turn that lasts one pass.
    std::optional<std::chrono::milliseconds> fixed_turn;
    /// 0 for ever.
    std::int64_t repeat = 0;
    bool once = false;
    bool tied = false;
    bool persist = false;
    bool blink = false;
    /// Empty on an indicator layer, which has its place in `Surface::indicators` instead.
    Region region;
    std::optional<unsigned> indicator;
    /// A layer has one of these two. With a misfit it lies dormant: it is kept, and shows nothing.
    std::unique_ptr<Content> content;
    std::optional<Refusal> misfit;
    /// The content's pass when it was last asked; that of a clock changes with the date.
    std::optional<Nanos> pass;
    History history;

private:
    void read(const Canvas& display);
    void check_once(const OptionReader& options) const;
};

/// The option `layer`.
std::string read_layer_name(OptionReader& options, std::string_view fallback = "main");

}  // namespace aipled
