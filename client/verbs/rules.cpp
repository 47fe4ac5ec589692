#include <sysexits.h>
#include <systemd/sd-daemon.h>

#include <csignal>
#include <cstdlib>
#include <optional>
#include <utility>

#include "client/output.hpp"
#include "client/rules/runner.hpp"
#include "client/verbs/run.hpp"

namespace aipled::client {
namespace {

using namespace rules;

/// Longer than a command has before it is killed; one that the kernel holds is not waited for.
constexpr std::chrono::seconds time_to_stop{3};

class Service {
public:
    Service(const BusAddress& bus, std::string path, RuleFile file)
        : path_(std::move(path)),
          children_(loop_, file.path.parent_path(), bus.user),
          session_(loop_, bus) {
        listen_for_keys(session_.bus());
        session_.bus().subscribe(display_interface, "TimerEnded");
        session_.bus().subscribe(display_interface, "LayerChanged");
        session_.on_displays = [this](const auto& fresh) { hear_displays(fresh); };
        session_.on_signal = [this](const Signal& signal) {
            stage_.on_signal(signal);
            if (runner_) {
                runner_->on_signal(signal);
            }
        };
        start(std::move(file));
    }

    int run() {
        sd_event_set_watchdog(loop_.get(), 1);
        sd_notify(0, "READY=1");
        if (loop_.run() != exit_success) {
            throw Failure{"the bus has gone"};
        }
        return exit_success;
    }

private:
    void start(RuleFile file) {
        runner_.emplace(Surroundings{loop_, session_, stage_, children_, files_}, std::move(file));
    }

    void hear_displays(const std::set<std::string>& fresh) {
        if (std::exchange(misses_daemon_, !session_.is_up()) != !session_.is_up()) {
            complain(session_.is_up() ? "the daemon is there" : session_.trouble());
        }
        stage_.on_displays(fresh);
        if (runner_) {
            runner_->on_displays();
        }
    }

    void reload() {
        if (!runner_) {
            return;
        }
        try {
            RuleFile file = load_rules(path_);
            if (file.rules.empty()) {
                complain(path_ + " has no rule any more");
                stop();
                return;
            }
            start(std::move(file));
            complain(path_ + " has been read again");
        } catch (const RuleFileError& error) {
            complain(std::string{error.what()} + " (the old rules go on)");
        }
        if (runner_ && (session_.is_up() || misses_daemon_)) {
            runner_->on_displays();
        }
    }

    /// The layers are tied to us, so the daemon removes them.
    void stop() {
        sd_notify(0, "STOPPING=1");
        runner_.reset();
        children_.on_empty = [this] { loop_.exit(exit_success); };
        last_moment_.set_after(children_.empty() ? Nanos::zero() : time_to_stop);
    }

    std::string path_;
    EventLoop loop_{[](const std::string& error) { complain(error); }};
    SignalWatch terminate_{loop_, SIGTERM, [this] { stop(); }};
    SignalWatch interrupt_{loop_, SIGINT, [this] { stop(); }};
    SignalWatch hang_up_{loop_, SIGHUP, [this] { reload(); }};
    Timer last_moment_{loop_, [this] { loop_.exit(exit_success); }};
    Children children_;
    FileReader files_{loop_};
    Session session_;
    Stage stage_{session_};
    std::optional<Runner> runner_;
    bool misses_daemon_ = false;
};

}  // namespace

int run_rules(const Invocation& call) {
    const std::string path = call.operands.empty() ? default_rule_file : call.operands[0];
    RuleFile file;
    try {
        file = load_rules(path);
    } catch (const RuleFileError& error) {
        prompt(std::string{error.what()} + '\n');
        // By this status systemd knows that starting it again will not help.
        return std::getenv("NOTIFY_SOCKET") != nullptr ? EX_CONFIG : exit_failure;
    }
    if (call.has("check")) {
        return exit_success;
    }
    if (file.rules.empty()) {
        complain(path + " has no rule, so there is nothing to do");
        sd_notify(0, "READY=1");
        return exit_success;
    }
    return Service{call.bus, path, std::move(file)}.run();
}

}  // namespace aipled::client
