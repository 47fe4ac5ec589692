#pragma once

#include "daemon/bus/display_object.hpp"
#include "daemon/service/command_line.hpp"
#include "daemon/service/state_keeper.hpp"
#include "daemon/service/supervisor.hpp"

namespace aipled {

/// The displays that the config names, from start through reloads to stop.
class Service {
public:
    /// Opens the displays and puts their objects on the bus. `trace` may be null.
    Service(EventLoop& loop, Bus& bus, CommandLine command_line, const Settings& settings,
            Trace* trace);
    /// Saves the state, and leaves each display as its config says.
    ~Service();
    Service(const Service&) = delete;
    Service& operator=(const Service&) = delete;

    /// Throws ConfigError, and then nothing has changed.
    void reload();
    /// Runs `action` once each display that has its port shows its picture or has failed to.
    void when_shown(std::function<void()> action);

    const CommandLine& command_line() const { return command_line_; }
    const Supervisor& supervisor() const { return supervisor_; }
    std::string state_problem() const { return keeper_.problem(); }
    const std::string& font_problem() const { return font_problem_; }

    /// The displays that have saved state and are not in the config, and how many layers each has.
    std::map<std::string, unsigned> kept_displays() const;
    /// Drops the state of one of those. Throws Refusal.
    void forget(const std::string& display);

private:
    void admit(const Growth& growth);
    void apply(const Settings& settings);
    /// Ends the process if memory runs out half way, for systemd to start it again.
    void apply_or_quit(const Settings& settings) noexcept;
    /// For `systemctl status`.
    void tell_status();
    void add_display(const DisplayConfig& config, const Settings& settings);
    /// For passing one call on to every display.
    template <typename Action>
    void for_each_object(Action action) {
        for (auto& [name, object] : objects_) {
            action(object);
        }
    }

    EventLoop& loop_;
    Bus& bus_;
    CommandLine command_line_;
    std::string font_problem_;
    WallClock clock_;
    StateKeeper keeper_;
    Throttle status_;
    Supervisor supervisor_;
    std::map<std::string, DisplayObject> objects_;
    Slot manager_slot_;
};

extern const Interface manager_members;

}  // namespace aipled
