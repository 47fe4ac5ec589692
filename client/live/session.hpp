#pragma once

#include <functional>
#include <set>
#include <string>
#include <vector>

#include "client/bus/daemon.hpp"

namespace aipled::client {

/// The daemon's displays for a program that runs on an event loop and outlasts the daemon. Nothing
/// here waits for the daemon, or starts it. The loop ends with a failure if the bus itself goes.
class Session {
public:
    /// A call that takes longer than this means that the daemon hangs.
    static constexpr std::chrono::milliseconds patience{5000};

    /// Throws BusError if there is no bus.
    Session(EventLoop& loop, BusAddress address);

    Connection& bus() { return bus_; }
    /// Whether the daemon is there and answers.
    bool is_up() const { return is_up_; }
    /// Why it is not up, for people.
    const std::string& trouble() const { return trouble_; }
    /// Empty while it is not up. Brightness, power and health follow the daemon's signals.
    const std::vector<DisplayInfo>& displays() const { return displays_; }
    /// Null if there is no such display at present.
    const DisplayInfo* find(const std::string& name) const;

    /// Asks the daemon for its displays again, and so finds out whether it hangs.
    void refresh();
    /// For whoever has had no answer from the daemon.
    void lose(const std::string& trouble);

    /// After the daemon has come or gone, or its displays have. The names are those whose objects
    /// are new, and so may have lost their layers.
    std::function<void(const std::set<std::string>& fresh)> on_displays = [](const auto&) {};
    /// After its brightness, power or health has changed.
    std::function<void(const DisplayInfo&)> on_properties = [](const auto&) {};
    /// The other signals that `bus()` has subscribed to.
    std::function<void(const Signal&)> on_signal = [](const auto&) {};

private:
    void hear(const Signal& signal);
    void take_displays(const Value& reply);
    void take_properties(const Signal& signal);

    Connection bus_;
    bool is_up_ = false;
    std::string trouble_ = "the daemon has not answered yet";
    std::vector<DisplayInfo> displays_;
    std::set<std::string> added_;
    Slot refreshing_;
    Timer refresh_timer_;
};

}  // namespace aipled::client
