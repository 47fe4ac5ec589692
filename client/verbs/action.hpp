#pragma once

#include <functional>
#include <optional>
#include <variant>
#include <vector>

#include "client/bus/daemon.hpp"
#include "client/image/size.hpp"

namespace aipled::client {

/// The one call on a display that a command line comes to. Making it needs no daemon, so whoever
/// reads verbs can check them first, and send them in a way of their own.
struct Action {
    using Piece =
        std::variant<std::string, std::uint32_t, std::int32_t, double, std::chrono::milliseconds,
                     Frame, std::vector<AnimationRequest::Step>, Message::Variant<bool>,
                     Message::Variant<std::uint32_t>>;

    const char* member = nullptr;
    std::vector<Piece> pieces;
    /// Follows the pieces, in a call that takes options.
    std::optional<Arguments> options;
    const char* interface = display_interface;
    /// For people: what went otherwise than they may expect.
    std::vector<std::string> warnings;
    /// Only for content that is made to measure: gives the action for a display. Throws Failure.
    std::function<Action(const DisplayInfo&)> fit;

    /// The same with no `fit` left to do.
    Action fitted(const DisplayInfo& display) const { return fit ? fit(display) : *this; }
    bool shows_content() const { return std::string_view{member}.starts_with("Show"); }
    Message message(Connection& bus, const DisplayInfo& display) const;
};

template <typename T>
Action setting(const std::string& property, T value) {
    return {.member = "Set",
            .pieces = {std::string{display_interface}, property, Message::Variant<T>{value}},
            .interface = properties_interface};
}

/// The size of a frame for the region in `options`. Throws Failure if that is not within the
/// display.
Size region_of(const Arguments& options, const DisplayInfo& display);

// Each throws UsageError. The first operand, the display, is left to the sender.

Action text_action(const Invocation& call);
Action notify_action(const Invocation& call);
Action number_action(const Invocation& call);
Action clock_action(const Invocation& call);
Action timer_action(const Invocation& call);
Action bar_action(const Invocation& call);
Action image_action(const Invocation& call);
Action indicator_action(const Invocation& call);
Action raw_action(const Invocation& call);
Action clear_action(const Invocation& call);
Action brightness_action(const Invocation& call);
Action on_action(const Invocation& call);
Action off_action(const Invocation& call);
Action toggle_action(const Invocation& call);

}  // namespace aipled::client
