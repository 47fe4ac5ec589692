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
    /// The content's age counts from here.
    Nanos started{};
    Nanos blinking_since{};
    /// When it began to take turns, and as which of the display's arrivals.
    Nanos joined{};
    std::uint64_t arrival = 0;
    bool end_signalled = false;
};

/// A request that has been checked against a display.
struct Layer {
    /// Sets `misfit` if the request is wrong, or wrong for this display.
    Layer(std::shared_ptr<const Request> asked, const Canvas& display);

    bool expired(Nanos now) const { return ttl && now - history.shown >= *ttl; }
    bool overlaps(const Layer& other) const;
    /// As in `LayerInfo::content`.
    std::string_view kind() const;
    /// The size of its text or frames.
    std::size_t bytes() const;
    /// What those take once they are ready to draw.
    std::size_t memory() const;

    /// Shared, since the content points into it and a refitted layer takes it over.
    std::shared_ptr<const Request> request;
    std::string name;
    std::int32_t priority = 0;
    std::optional<Nanos> ttl;
    std::optional<Nanos> turn;
    bool tied = false;
    bool persist = false;
    bool blink = false;
    /// Empty on an indicator layer, which has its place in `Surface::indicators` instead.
    Region region;
    std::optional<unsigned> indicator;
    /// A layer has one of these two. With a misfit it lies dormant: it is kept, and shows nothing.
    std::unique_ptr<Content> content;
    std::optional<Refusal> misfit;
    History history;

private:
    void read(const Canvas& display);
};

/// The option `layer`.
std::string read_layer_name(OptionReader& options, std::string_view fallback = "main");

}  // namespace aipled
