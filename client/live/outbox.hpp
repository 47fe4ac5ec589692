#pragma once

#include <deque>
#include <functional>
#include <list>
#include <map>
#include <optional>
#include <set>
#include <string>

#include "client/live/session.hpp"
#include "client/verbs/action.hpp"

namespace aipled::client {

/// Sends actions through a session, in order for each display and with no display waiting for
/// another. It keeps what lasts (the content of each layer, and a brightness or power that has yet
/// to arrive), and sends that when its display comes or comes back. Of two such actions for one
/// layer or setting that both wait, only the newer is sent. An event is sent once, or fails.
class Outbox {
public:
    static constexpr std::size_t max_waiting = 256;

    /// Hears of each sending, also a repeated one. `error` is empty after a success. It is not told
    /// of an action that a newer one has overtaken.
    using Outcome = std::function<void(const std::string& error)>;

    using IsOwn = std::function<bool(const std::string& layer)>;

    /// With `is_own`, clearing all layers clears only those that it accepts.
    explicit Outbox(Session& session, IsOwn is_own = {})
        : session_(session), is_own_(std::move(is_own)) {}

    /// An action that lasts is kept even if the daemon or the display is not there; `outcome` says
    /// so all the same. Whoever passes on names from outside should check them first.
    void post(const std::string& display, Action action, Outcome outcome);

    /// To be called from the session's callbacks of the same names. `on_signal` wants LayerChanged,
    /// by which it forgets a layer that somebody else has replaced or removed.
    void on_displays(const std::set<std::string>& fresh);
    void on_signal(const Signal& signal);

private:
    struct Item {
        Action action;
        Outcome outcome;
        std::string subject;
        Nanos posted{};
    };
    struct Lane {
        std::deque<Item> waiting;
        std::optional<Item> under_way;
        Slot reply;
        /// The layers that are showing, oldest first. Taking one out must not move the others.
        std::list<Item> shown;
    };

    void send_next(const std::string& display);
    void clear_own(Lane& lane, const Value& layers) const;
    void finish(const std::string& display, const BusError* error);
    std::string absence_of(const std::string& display) const;

    Session& session_;
    IsOwn is_own_;
    std::map<std::string, Lane> lanes_;
};

/// The layer or setting that an action gives its whole state; empty for an event.
std::string subject_of(const Action& action);
/// The layer that an action shows in, clears or controls; empty if it is about none.
std::string layer_of(const Action& action);

}  // namespace aipled::client
