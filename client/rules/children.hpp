#pragma once

#include <sys/types.h>

#include <csignal>
#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "system/event_loop.hpp"

namespace aipled::client::rules {

/// The shell commands that are running. Each has a process group of its own, which ends with its
/// shell, and is reaped on the loop even if nobody cares about it any more.
class Children {
public:
    /// `failure` is empty after an exit with status 0.
    using OnExit = std::function<void(const std::string& failure)>;

    /// Blocks SIGCHLD, as sd-event asks, so make it before any thread. The commands start in
    /// `folder`, and with `user_bus` their ledctl is on the session bus.
    Children(EventLoop& loop, std::filesystem::path folder, bool user_bus);
    ~Children();

    /// `output` and `errors` are descriptors; -1 is /dev/null. Throws std::system_error.
    pid_t start(const std::string& script, const std::string& value, int output, int errors,
                OnExit on_exit);
    /// Asks it to end, and kills it if it has not a moment later.
    void end(pid_t pid);
    /// The same, and its `on_exit` does not run.
    void abandon(pid_t pid);

    bool empty() const { return running_.empty(); }
    std::function<void()> on_empty = [] {};

private:
    struct Child {
        Handle<sd_event_source, sd_event_source_disable_unref> watch;
        OnExit on_exit;
        std::optional<Nanos> kill_at;
    };

    static int hear_exit(sd_event_source* source, const siginfo_t* info, void* self);
    void kill_the_late();

    EventLoop& loop_;
    std::filesystem::path folder_;
    std::vector<std::string> environment_;
    std::map<pid_t, Child> running_;
    Timer kill_timer_;
};

}  // namespace aipled::client::rules
