#include <fmt/core.h>
#include <unistd.h>

#include <utility>

#include "client/input.hpp"
#include "client/output.hpp"
#include "client/signals.hpp"
#include "client/verbs/run.hpp"
#include "client/verbs/sender.hpp"

namespace aipled::client {
namespace {

/// Standard input, whose last item is shown again when the daemon restarts.
class Pipe {
public:
    explicit Pipe(Sender& sender) : sender_(sender) {
        sender_.daemon().bus().signal_when_daemon_starts();
        succeed_when_interrupted();
    }
    Pipe(const Pipe&) = delete;
    Pipe& operator=(const Pipe&) = delete;

    Input& input() { return input_; }

    void show(const Action& action) {
        sender_.through_outages([&] { sender_.send(action); });
    }

    /// A line that finds the queue full is left out. Of those in a row, only the first is told.
    void queue(const Action& action) {
        try {
            show(action);
            is_full_ = false;
        } catch (const BusError& error) {
            if (error.cause != BusError::Cause::limit_exceeded) {
                throw;
            }
            if (!std::exchange(is_full_, true)) {
                complain(fmt::format("lines are left out: {}", error.what()));
            }
            has_left_out_ = true;
        }
    }

    int finish() { return has_left_out_ ? exit_failure : sender_.finish_stream(); }

private:
    void wait_for_input() {
        pollfd input{.fd = STDIN_FILENO, .events = POLLIN};
        while (const auto signal = sender_.daemon().bus().wait({}, &input)) {
            if (signal->member == "InterfacesRemoved") {
                sender_.check_display();
            } else if (sender_.should_show()) {
                sender_.through_outages([&] { sender_.send_again(); });
            }
        }
    }

    Sender& sender_;
    bool is_full_ = false;
    bool has_left_out_ = false;
    Input input_{STDIN_FILENO, [this] { wait_for_input(); }};
};

}  // namespace

int run_lines(const Invocation& call) {
    if (call.operands[1] != "-" || call.ends_literally) {
        return run_action(call);
    }
    if (call.has("wait")) {
        throw UsageError{"--wait does not go with a pipe, which lasts until its input ends"};
    }
    Sender sender{call};
    Pipe pipe{sender};
    Invocation item = call;
    item.is_from_source = true;
    while (auto line = pipe.input().line()) {
        item.operands[1] = std::move(*line);
        if (call.verb->name == "notify") {
            pipe.queue(call.verb->work.act(item));
        } else if (!pipe.input().has_line()) {
            // Nobody could read a line that the next one has overtaken already.
            pipe.show(call.verb->work.act(item));
        }
    }
    return pipe.finish();
}

int run_frames(const Invocation& call) {
    if (call.operands[1] != "-") {
        return run_action(call);
    }
    Sender sender{call};
    const Size region = region_of(call.options(), sender.display());
    Pipe pipe{sender};
    for (Frame frame; !(frame = pipe.input().bytes(region.area())).empty();) {
        if (frame.size() < region.area()) {
            throw Failure{
                fmt::format("the input ended {} bytes into a frame; a frame of {}x{} has {}",
                            frame.size(), region.width, region.height, region.area())};
        }
        pipe.show({"ShowFrame", {frame}, call.options()});
    }
    return sender.finish_stream();
}

}  // namespace aipled::client
