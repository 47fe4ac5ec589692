#pragma once

#include "engine/plan.hpp"
#include "sim/board.hpp"
#include "trace/trace.hpp"

namespace aipled {

/// Opens one of a group's ports, as often as need be. This is the one place where simulation and
/// real devices part ways.
class PortSource {
public:
    /// `group` outlives it. `trace` may be null.
    PortSource(const GroupPlan& group, std::size_t port, bool simulate, Trace* trace);

    /// Throws PortError.
    std::unique_ptr<Port> open();

    /// Null unless it simulates. Its chips are the port's tiles, in the plan's order.
    sim::Board* board() { return board_.get(); }

private:
    std::unique_ptr<Port> open_simulated();
    std::unique_ptr<Port> open_device();

    const PortPlan& plan_;
    std::shared_ptr<EdgeSink> sink_;
    std::unique_ptr<sim::Board> board_;
};

}  // namespace aipled
