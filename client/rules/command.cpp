#include "client/rules/command.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <utility>

#include "client/values.hpp"
#include "system/descriptor.hpp"
#include "text/printable.hpp"

namespace aipled::client::rules {
namespace {

/// A command that floods waits for us, rather than we for it.
constexpr std::chrono::milliseconds rest_after_reading{20};
constexpr std::size_t bytes_a_reading = 64 * 1024;

std::array<int, 2> make_pipe() {
    std::array<int, 2> ends{};
    check(pipe2(ends.data(), O_CLOEXEC) == 0 ? 0 : -errno, "could not be started");
    // Not the command's end, as most programs take EAGAIN for an error.
    fcntl(ends[0], F_SETFL, O_NONBLOCK);
    return ends;
}

class PausableWatch : public InputWatch {
public:
    using InputWatch::InputWatch;

    void enable(bool enabled) {
        sd_event_source_set_enabled(source_.get(), enabled ? SD_EVENT_ON : SD_EVENT_OFF);
    }
};

}  // namespace

class Command::Pipe {
public:
    Pipe(EventLoop& loop, OnOutput on_bytes, const std::array<int, 2>& ends = make_pipe())
        : on_bytes_(std::move(on_bytes)),
          ours_(ends[0]),
          theirs_(ends[1]),
          watch_(loop, ours_.get(), [this] { read_some(); }),
          rest_(loop, [this] { watch_.enable(true); }) {}

    Descriptor take_other_end() { return std::move(theirs_); }

    /// Takes all that the pipe holds now. That is up to 16 pages, which is 256 KiB on a Pi 5.
    void drain() {
        int left = 0;
        ioctl(ours_.get(), FIONREAD, &left);
        for (; left > 0; left -= static_cast<int>(bytes_a_reading)) {
            read_some();
        }
    }

private:
    void read_some() {
        std::array<char, bytes_a_reading> bytes;
        const ssize_t count = read(ours_.get(), bytes.data(), bytes.size());
        watch_.enable(false);
        if (count != 0) {
            rest_.set_after(rest_after_reading);
        }
        if (count > 0) {
            on_bytes_({bytes.data(), static_cast<std::size_t>(count)});
        }
    }

    OnOutput on_bytes_;
    Descriptor ours_;
    Descriptor theirs_;
    PausableWatch watch_;
    Timer rest_;
};

Command::Command(EventLoop& loop, Children& children, std::string script,
                 std::optional<std::chrono::milliseconds> timeout, OnOutput on_output,
                 Children::OnExit on_end)
    : loop_(loop),
      children_(children),
      script_(std::move(script)),
      timeout_(timeout),
      on_output_(std::move(on_output)),
      on_end_(std::move(on_end)),
      deadline_(loop, [this] {
          is_overdue_ = true;
          children_.end(pid_);
      }) {}

Command::~Command() {
    if (is_running()) {
        children_.abandon(pid_);
    }
}

void Command::start(const std::string& value) {
    try {
        errors_ = std::make_unique<Pipe>(loop_, [this](auto bytes) { hear_errors(bytes); });
        output_ = on_output_ ? std::make_unique<Pipe>(loop_, on_output_) : nullptr;
        const Descriptor errors = errors_->take_other_end();
        const Descriptor output = output_ ? output_->take_other_end() : Descriptor{-1};
        pid_ = children_.start(script_, value, output.get(), errors.get(),
                               [this](const std::string& failure) { finish(failure); });
    } catch (const std::system_error& error) {
        finish(error.what());
        return;
    }
    if (timeout_) {
        deadline_.set_after(*timeout_);
    }
}

void Command::hear_errors(std::string_view bytes) {
    error_lines_.feed(bytes);
    while (!error_lines_.empty()) {
        if (std::string line = error_lines_.take(); !line.empty()) {
            last_error_ = std::move(line);
        }
    }
}

void Command::finish(std::string failure) {
    pid_ = 0;
    deadline_.set(std::nullopt);
    for (auto* pipe : {&output_, &errors_}) {
        if (const auto ended = std::move(*pipe)) {
            ended->drain();
        }
    }
    hear_errors("\n");
    const std::string said = std::exchange(last_error_, "");
    if (std::exchange(is_overdue_, false) && timeout_) {
        failure = fmt::format("was ended at its timeout of {}", format_duration(*timeout_));
    }
    constexpr std::size_t longest_quote = 200;
    on_end_(failure.empty() ? ""
                            : fmt::format("{} {}{}{}", in_quotes(script_), failure,
                                          said.empty() ? "" : ": ", said.substr(0, longest_quote)));
}

}  // namespace aipled::client::rules
