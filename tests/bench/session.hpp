#pragma once

#include <systemd/sd-bus.h>

#include <filesystem>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "ports/clock.hpp"
#include "process.hpp"
#include "system/handle.hpp"

namespace aipled::bench {

/// A daemon, and a connection to it.
class Session {
public:
    using Message = Handle<sd_bus_message, sd_bus_message_unref>;

    /// `real` is for the stand-in.
    enum class Chips { simulated, real };

    Session(const std::filesystem::path& aipledd, const std::filesystem::path& config,
            const std::vector<std::string>& flags = {}, Chips chips = Chips::simulated);
    Session(const Session&) = delete;
    Session& operator=(const Session&) = delete;

    pid_t process() const { return daemon_->id(); }
    sd_bus* bus() const { return bus_.get(); }
    Message message(const std::string& display, const char* interface, const char* member) const;
    Message show_frame(const std::string& display, std::span<const std::uint8_t> frame) const;
    Message call(const Message& message) const;
    /// Sends a call and counts `pending` down when it has been answered.
    void start(const Message& message, unsigned& pending) const;
    void run_until(const std::function<bool()>& done) const;
    /// How long Peer.Ping takes when the daemon and the bus are asleep.
    Nanos ping_after_rest(const std::string& display) const;

    /// The clocks that a display's first chip has seen.
    std::uint64_t clocks(const std::string& display) const;
    /// Of all the daemon's threads.
    Nanos cpu_time() const { return daemon_->cpu_time(); }
    double resident_megabytes() const { return daemon_->resident_megabytes(); }

private:
    void wait_for_name(bool taken) const;

    Handle<sd_bus, sd_bus_flush_close_unref> bus_;
    std::optional<Process> daemon_;
};

/// The time from each moment, on the monotonic clock, to the next edge in a trace.
std::vector<Nanos> delays_to_edges(const std::filesystem::path& file, std::vector<Nanos> moments);

}  // namespace aipled::bench
