#pragma once

#include <memory>
#include <optional>

#include "engine/key_scanner.hpp"
#include "engine/pacer.hpp"
#include "engine/plan.hpp"

namespace aipled {

/// One display on the real-time thread: sends its scenes, heals its chips and scans its keys.
class DisplayTask {
public:
    /// Counts on from `counters`.
    DisplayTask(Pacer& pacer, Channel& channel, std::vector<std::unique_ptr<Driver>> drivers,
                const KeyPlan& keys, const Counters& counters);

    bool has_new_scene() const { return channel_.scenes.has_news(); }
    /// Sends the newest scene, as a difference unless a refresh is due.
    void send();
    void scan_keys();

    Nanos refresh_at() const { return refresh_at_; }
    Nanos scan_at() const { return scan_at_; }

    /// Posts the report. Returns whether the main thread should look at the channel now.
    bool publish();

private:
    /// Whether something is late as a rule: one stall of the machine says nothing of the wire.
    struct Lateness {
        void note(bool was_late);

        bool late = false;
        bool last_was_late = false;
    };

    void time_refresh(Nanos start);

    Pacer& pacer_;
    Channel& channel_;
    std::vector<std::unique_ptr<Driver>> drivers_;
    std::vector<KeyScanner> scanners_;

    Nanos refresh_at_{};
    Nanos scan_at_;
    Nanos scan_cost_{};
    std::optional<Nanos> last_refresh_;
    std::optional<Nanos> last_scan_;
    Lateness refreshes_;
    Lateness scans_;
    unsigned brightness_ = 0;
    Trouble picture_trouble_ = Trouble::none;
    std::size_t troubled_tile_ = 0;
    Report report_;
    bool has_news_ = false;
};

}  // namespace aipled
