#pragma once

#include <deque>
#include <set>

#include "engine/port_source.hpp"
#include "engine/realtime.hpp"
#include "engine/worker.hpp"

namespace aipled {

/// What all groups have in common.
struct Engine {
    bool simulate = false;
    Trace* trace = nullptr;
    /// Called on a real-time thread when a channel has news or a port has failed.
    std::function<void()> notify;
    Budget budget;
};

/// The ports, drivers and real-time thread of displays that share lines, as the main thread sees
/// them. Its channels last while its ports come and go.
class Group {
public:
    struct SimulatedChip {
        sim::Board& board;
        std::size_t chip;
    };

    Group(Engine& engine, GroupPlan plan);
    ~Group();
    Group(const Group&) = delete;
    Group& operator=(const Group&) = delete;

    const GroupPlan& plan() const { return plan_; }
    Channel& channel(std::size_t display) { return channels_[display]; }
    /// Only under simulation.
    SimulatedChip simulated_chip(std::size_t display, std::size_t tile);

    /// Opens the ports and starts the thread, or sets `problem`. The displays in `lit` show their
    /// picture already.
    void open(const std::set<std::string>& lit = {});
    /// Closes the ports if one has failed, and sets `problem`.
    void close_if_failed();
    bool is_open() const { return thread_.has_value(); }
    /// Why it is not open.
    const std::string& problem() const { return problem_; }

    /// Has the thread look at its channels.
    void wake() { doorbell_.ring(); }
    /// Whether the thread, if there is one, has got anywhere since the last call.
    bool take_pulse();

private:
    std::vector<DisplayTask> make_tasks(const std::set<std::string>& lit);
    void run();
    void close();

    Engine& engine_;
    GroupPlan plan_;
    std::deque<Channel> channels_;
    std::vector<PortSource> sources_;
    std::string problem_;
    unsigned last_progress_ = 0;

    Doorbell doorbell_;
    std::atomic<bool> stopping_ = false;
    std::atomic<bool> failed_ = false;
    std::vector<std::unique_ptr<Port>> ports_;
    std::optional<Worker> worker_;
    std::optional<RealtimeThread> thread_;
};

}  // namespace aipled
