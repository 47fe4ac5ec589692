#pragma once

#include <functional>

#include "engine/display_task.hpp"

namespace aipled {

/// Takes turns among the displays that share a set of lines. It never sleeps between turns, so that
/// a test can run it in virtual time.
class Worker {
public:
    /// `notify` tells the main thread to look at the channels, and may not block.
    Worker(Pacer& pacer, std::vector<const Port*> ports, std::vector<DisplayTask> tasks,
           std::function<void()> notify);

    /// Does all that is due, if the budget allows. Returns when to come again, unless a new scene
    /// comes first, or nothing once a port has failed.
    std::optional<Nanos> step();
    /// Sends the scenes that are still waiting.
    void finish();

private:
    bool ports_work() const;

    Pacer& pacer_;
    std::vector<const Port*> ports_;
    std::vector<DisplayTask> tasks_;
    std::function<void()> notify_;
};

}  // namespace aipled
