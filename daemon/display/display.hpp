#pragma once

#include "daemon/display/link.hpp"
#include "daemon/service/settings.hpp"
#include "state/state_file.hpp"
#include "system/wall_clock.hpp"

namespace aipled {

/// What one display is to show: its layers, brightness and power. It renders when one of them
/// changes or time moves the picture, and posts the result to its link.
class Display {
public:
    Display(EventLoop& loop, const WallClock& clock, Link& link, DisplayConfig config,
            std::shared_ptr<Fonts> fonts);

    const DisplayConfig& config() const { return config_; }
    void reconfigure(DisplayConfig config, std::shared_ptr<Fonts> fonts);
    DisplayState state() const;
    void restore(const DisplayState& state);
    std::size_t memory() const { return layers_.memory(); }

    // These throw Refusal, and then nothing has changed.
    void show(Request request, const std::string& caller);
    void clear(const Options& options);
    void control_timer(TimerAction action, std::chrono::milliseconds more, const Options& options);
    void set_brightness(unsigned percent, std::chrono::milliseconds fade = {});
    /// Tiles count from 1.
    void identify(std::size_t tile, std::span<const Led> leds, std::string caller);

    /// Stays within 1 to 100.
    void adjust_brightness(std::int32_t change);
    void set_power(bool on);
    /// Removes all that is tied to a caller who has gone.
    void forget(std::string_view caller);
    /// Darkens the display for good, if its config asks for that when it is let go.
    void let_go();

    unsigned brightness() const { return brightness_.value_or(config_.brightness); }
    bool power() const { return power_; }
    const Picture& picture();
    std::vector<LayerInfo> layers();

    /// Never throws: after a failure it sets `failure` and tries again.
    void render();
    /// Why the picture is out of date; empty while it is not.
    const std::string& failure() const { return failure_; }
    /// Renders now if a change is still waiting for its turn.
    void catch_up();

    /// Told the D-Bus name of a property that has changed.
    std::function<void(const char*)> on_property_change;
    std::function<void(const LayerChange&)> on_layer_change;
    /// Told which part of `state` has changed.
    std::function<void(const char*)> on_state_change;
    std::function<void()> on_failure_change;
    Admission admit;

private:
    struct Fade {
        unsigned from;
        Nanos start;
        Nanos end;
    };
    struct Probe {
        std::string caller;
        std::vector<Image> images;
    };

    void changed();
    void draw();
    void set_failure(const char* cause);
    void note_saved_layers();
    void log_dormant_layers();
    unsigned level_at(Nanos now) const;

    const WallClock& clock_;
    Link& link_;
    DisplayConfig config_;
    LayerStack layers_;
    std::uint64_t saved_revision_ = 0;
    std::optional<unsigned> brightness_;
    bool power_ = true;
    std::optional<Fade> fade_;
    std::optional<Probe> probe_;

    Picture picture_;
    std::vector<Image> images_;
    std::string failure_;
    bool stale_ = false;
    Nanos rendered_at_{};
    Timer timer_;
};

}  // namespace aipled
