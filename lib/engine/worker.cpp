#include "engine/worker.hpp"

#include <algorithm>

namespace aipled {

Worker::Worker(Pacer& pacer, std::vector<const Port*> ports, std::vector<DisplayTask> tasks,
               std::function<void()> notify)
    : pacer_(pacer),
      ports_(std::move(ports)),
      tasks_(std::move(tasks)),
      notify_(std::move(notify)) {}

std::optional<Nanos> Worker::step() {
    // Waiting here, and not in a transfer, lets a newer scene take the place of this one.
    if (const Nanos ready_at = pacer_.ready_at(); ready_at > pacer_.now()) {
        return ready_at;
    }
    for (DisplayTask& task : tasks_) {
        if (task.has_new_scene() || pacer_.now() >= task.refresh_at()) {
            task.send();
        }
        if (pacer_.now() >= task.scan_at()) {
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

    Nanos next = Nanos::max();
    for (const DisplayTask& task : tasks_) {
        next = task.has_new_scene() ? Nanos{} : std::min({next, task.refresh_at(), task.scan_at()});
    }
    return std::max(next, pacer_.settle());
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
