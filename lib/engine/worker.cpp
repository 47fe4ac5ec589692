#include "engine/worker.hpp"

#include <algorithm>

namespace aipled {

Worker::Worker(Clock& clock, Budget& budget, std::vector<const Port*> ports,
               std::vector<DisplayTask> tasks, std::function<void()> notify)
    : clock_(clock),
      share_(budget),
      ports_(std::move(ports)),
      tasks_(std::move(tasks)),
      notify_(std::move(notify)) {}

std::optional<Nanos> Worker::step() {
    const Nanos start = clock_.now();
    // Decided once for the round, so that the first display cannot use up the others' turns.
    const bool may_send = start >= share_.ready_at() &&
                          std::any_of(tasks_.begin(), tasks_.end(),
                                      [](const DisplayTask& task) { return task.has_new_scene(); });
    const Nanos cpu_before = may_send ? clock_.cpu_time() : Nanos::zero();

    for (DisplayTask& task : tasks_) {
        if ((may_send && task.has_new_scene()) || clock_.now() >= task.refresh_at()) {
            task.send();
        }
        if (clock_.now() >= task.scan_at()) {
            task.scan_keys();
        }
        // What went to a dead port has not gone out, and must not be reported as sent.
        if (!ports_work()) {
            return std::nullopt;
        }
        if (task.publish()) {
            notify_();
        }
    }
    if (may_send) {
        share_.spend(start, clock_.cpu_time() - cpu_before);
    }

    Nanos next = Nanos::max();
    for (const DisplayTask& task : tasks_) {
        next = std::min({next, task.refresh_at(), task.scan_at(),
                         task.has_new_scene() ? share_.ready_at() : Nanos::max()});
    }
    return next;
}

void Worker::finish() {
    for (DisplayTask& task : tasks_) {
        if (task.has_new_scene()) {
            task.send();
        }
    }
}

bool Worker::ports_work() const {
    return std::all_of(ports_.begin(), ports_.end(),
                       [](const Port* port) { return port->error() == 0; });
}

}  // namespace aipled
