#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "client/rules/children.hpp"
#include "client/rules/lines.hpp"

namespace aipled::client::rules {

/// A rule's shell command, which runs at most once at a time, and not past this object's end.
class Command {
public:
    using OnOutput = std::function<void(std::string_view bytes)>;

    /// With no `on_output` that goes nowhere. A failure has the last line of standard error.
    Command(EventLoop& loop, Children& children, std::string script,
            std::optional<std::chrono::milliseconds> timeout, OnOutput on_output,
            Children::OnExit on_end);
    ~Command();

    bool is_running() const { return pid_ != 0; }
    void start(const std::string& value);

private:
    class Pipe;

    void hear_errors(std::string_view bytes);
    void finish(std::string failure);

    EventLoop& loop_;
    Children& children_;
    std::string script_;
    std::optional<std::chrono::milliseconds> timeout_;
    OnOutput on_output_;
    Children::OnExit on_end_;
    Timer deadline_;

    pid_t pid_ = 0;
    bool is_overdue_ = false;
    std::unique_ptr<Pipe> output_;
    std::unique_ptr<Pipe> errors_;
    Lines error_lines_{Lines::Keep::newest};
    std::string last_error_;
};

}  // namespace aipled::client::rules
