#include "client/rules/children.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstring>

namespace aipled::client::rules {
namespace {

constexpr std::chrono::seconds time_to_end{1};

/// Without what systemd meant for us alone.
std::vector<std::string> inherited_environment(bool user_bus) {
    constexpr std::array own{"NOTIFY_SOCKET=", "WATCHDOG_",
                             "RUNTIME_DIRECTORY=", "AIPLED_VALUE=", "AIPLED_BUS="};
    std::vector<std::string> variables{user_bus ? "AIPLED_BUS=user" : "AIPLED_BUS=system"};
    for (char** each = environ; *each != nullptr; ++each) {
        const std::string_view variable = *each;
        if (std::none_of(own.begin(), own.end(),
                         [&](const char* name) { return variable.starts_with(name); })) {
            variables.emplace_back(variable);
        }
    }
    return variables;
}

pid_t spawn_shell(const std::string& script, std::vector<const char*> environment,
                  const std::filesystem::path& folder, const std::array<int, 3>& streams) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    const Handle<posix_spawn_file_actions_t, posix_spawn_file_actions_destroy> owned{&actions};
    for (int stream = 0; stream < static_cast<int>(streams.size()); ++stream) {
        if (streams.at(stream) < 0) {
            posix_spawn_file_actions_addopen(&actions, stream, "/dev/null", O_RDWR, 0);
        } else {
            posix_spawn_file_actions_adddup2(&actions, streams.at(stream), stream);
        }
    }
    posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());

    // The signals that the loop blocks or ignores would stay so.
    sigset_t none;
    sigset_t all;
    sigemptyset(&none);
    sigfillset(&all);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    const Handle<posix_spawnattr_t, posix_spawnattr_destroy> owned_attributes{&attributes};
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawnattr_setsigdefault(&attributes, &all);
    posix_spawnattr_setflags(&attributes,
                             POSIX_SPAWN_SETSID | POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);

    const std::array<const char*, 4> words{"sh", "-c", script.c_str(), nullptr};
    environment.push_back(nullptr);
    pid_t pid = 0;
    check(-posix_spawn(&pid, "/bin/sh", &actions, &attributes, const_cast<char**>(words.data()),
                       const_cast<char**>(environment.data())),
          "could not be started");
    return pid;
}

std::string failure_of(const siginfo_t& info) {
    if (info.si_code != CLD_EXITED) {
        return fmt::format("was ended by a signal ({})", strsignal(info.si_status));
    }
    return info.si_status == 0 ? "" : fmt::format("failed with status {}", info.si_status);
}

}  // namespace

Children::Children(EventLoop& loop, std::filesystem::path folder, bool user_bus)
    : loop_(loop),
      folder_(std::move(folder)),
      environment_(inherited_environment(user_bus)),
      kill_timer_(loop, [this] { kill_the_late(); }) {
    // If it were ignored, the kernel would reap them, and nobody would hear of it.
    std::signal(SIGCHLD, SIG_DFL);
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGCHLD);
    pthread_sigmask(SIG_BLOCK, &signals, nullptr);
}

Children::~Children() {
    for (const auto& [pid, child] : running_) {
        kill(-pid, SIGKILL);
    }
}

pid_t Children::start(const std::string& script, const std::string& value, int output, int errors,
                      OnExit on_exit) {
    const std::string value_variable = "AIPLED_VALUE=" + value;
    std::vector<const char*> environment{value_variable.c_str()};
    for (const std::string& variable : environment_) {
        environment.push_back(variable.c_str());
    }
    const pid_t pid = spawn_shell(script, std::move(environment), folder_, {-1, output, errors});
    sd_event_source* source = nullptr;
    const int result = sd_event_add_child(loop_.get(), &source, pid, WEXITED, hear_exit, this);
    if (result < 0) {
        kill(-pid, SIGKILL);
        waitpid(pid, nullptr, 0);
    }
    check(result, "could not be watched");
    running_[pid].watch.reset(source);
    running_[pid].on_exit = std::move(on_exit);
    return pid;
}

void Children::end(pid_t pid) {
    Child& child = running_.at(pid);
    if (!child.kill_at) {
        kill(-pid, SIGTERM);
        child.kill_at = real_clock().now() + time_to_end;
        kill_the_late();
    }
}

void Children::abandon(pid_t pid) {
    running_.at(pid).on_exit = [](const std::string&) {};
    end(pid);
}

void Children::kill_the_late() {
    std::optional<Nanos> next;
    for (const auto& [pid, child] : running_) {
        if (child.kill_at && *child.kill_at <= real_clock().now()) {
            kill(-pid, SIGKILL);
        } else if (child.kill_at) {
            next = std::min(*child.kill_at, next.value_or(Nanos::max()));
        }
    }
    kill_timer_.set(next);
}

int Children::hear_exit(sd_event_source* /*source*/, const siginfo_t* info, void* self) {
    auto& children = *static_cast<Children*>(self);
    // sd-event reaps the shell after this returns, so its number is still that of our group.
    kill(-info->si_pid, SIGKILL);
    children.loop_.guard([&] {
        const auto ended = children.running_.extract(info->si_pid);
        ended.mapped().on_exit(failure_of(*info));
        if (children.empty()) {
            children.on_empty();
        }
    });
    return 0;
}

}  // namespace aipled::client::rules
