#pragma once

#include <algorithm>
#include <functional>

#include "client/bus/daemon.hpp"
#include "client/image/size.hpp"

namespace aipled::client {

/// Shows content in the display, layer and region that a command line names.
class LayerWriter {
public:
    explicit LayerWriter(const Invocation& call);

    Daemon& daemon() { return daemon_; }
    const DisplayInfo& display() const { return display_; }
    /// The size of a frame for the region. Throws Failure if that is not within the display.
    Size region() const;
    void drop_option(const std::string& name) { options_.erase(name); }

    template <typename... Types>
    void show(const char* member, const Types&... content) {
        shown_ = std::chrono::steady_clock::now();
        daemon_.call(display_, member, content..., options_);
    }
    /// Repeats the last `show` for what is left of its --ttl.
    template <typename... Types>
    void show_again(const char* member, const Types&... content) {
        Arguments options = options_;
        if (const auto left = ttl_left()) {
            options["ttl"] = std::max(*left, std::chrono::milliseconds{1});
        }
        daemon_.call(display_, member, content..., options);
    }
    /// Whether --ttl has passed since the last `show`.
    bool has_expired() const;

    /// Waits until it is on the wire, and with --tie until an interruption.
    int finish();

    /// Throws if the display has left the config, as against going with the daemon.
    void check_display();

    /// Shows one item of a stream, which outlasts an absent chip and a restart of the daemon. The
    /// user hears of each outage once.
    void show_in_stream(const std::function<void()>& show_item);
    /// Fails if the stream's last item is not on the wire.
    int finish_stream();

private:
    std::optional<std::chrono::milliseconds> ttl_left() const;

    Daemon daemon_;
    Arguments options_;
    DisplayInfo display_;
    std::chrono::steady_clock::time_point shown_;
    std::optional<BusError::Cause> outage_;
};

}  // namespace aipled::client
