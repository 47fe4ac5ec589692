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
    /// Called on a real-time thread when a channel has news or the thread ends.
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

    /// The displays in `lit` show their picture already.
    Group(Engine& engine, GroupPlan plan, std::set<std::string> lit = {});
    ~Group();
    Group(const Group&) = delete;
    Group& operator=(const Group&) = delete;

    const GroupPlan& plan() const { return plan_; }
    Channel& channel(std::size_t display) { return channels_[display]; }
    /// Only under simulation.
    SimulatedChip simulated_chip(std::size_t display, std::size_t tile);

    /// Opens the ports and starts the thread, or sets `problem`.
    void open();
    /// Has the thread send what is waiting and end, without waiting for that.
    void stop();
    /// Closes the ports if the thread has ended, and sets `problem` if one of them has failed.
    void close_if_ended();
    bool is_open() const { return thread_.has_value(); }
    /// Why it is not open; empty too before the first try.
    const std::string& problem() const { return problem_; }

    /// Has the thread look at its channels.
    void wake() { doorbell_.ring(); }
    /// Whether the thread, if there is one, has got anywhere since the last call.
    bool take_pulse();

private:
    std::vector<DisplayTask> make_tasks();
    void run();
    void close();

    Engine& engine_;
    GroupPlan plan_;
    std::set<std::string> lit_;
    std::deque<Channel> channels_;
    std::vector<PortSource> sources_;
    std::string problem_;
    unsigned last_progress_ = 0;

    Doorbell doorbell_;
    std::atomic<bool> stopping_ = false;
    std::atomic<bool> ended_ = false;
    std::vector<std::unique_ptr<Port>> ports_;
    std::optional<Pacer> pacer_;
    std::optional<Worker> worker_;
    std::optional<RealtimeThread> thread_;
};

}  // namespace aipled
