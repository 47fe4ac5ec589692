#include "client/rules/source.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace aipled::client::rules {
namespace {

constexpr Nanos shortest_pause = std::chrono::seconds{1};
constexpr Nanos longest_pause = std::chrono::minutes{1};

}  // namespace

Source::Source(EventLoop& loop, Children& children, FileReader& files, const Rule& rule,
               FileReader::OnRead on_value)
    : files_(files),
      rule_(rule),
      on_value_(std::move(on_value)),
      on_file_(std::make_shared<FileReader::OnRead>(
          [this](const auto& value, const auto& failure) { finish(value, failure); })),
      // A read cannot be ended, so the next one waits for it.
      file_deadline_(loop,
                     [this] {
                         on_value_("",
                                   fmt::format("cannot read {}: no line came within the timeout",
                                               rule_.file.string()));
                     }),
      retry_(loop, [this] { read(); }) {
    if (!rule.command.empty()) {
        command_.emplace(
            loop, children, rule.command,
            rule.follows_command() ? std::nullopt : std::optional{rule.timeout},
            [this](std::string_view bytes) { hear_output(bytes); },
            [this](const std::string& failure) { hear_end(failure); });
    }
}

void Source::read() {
    if (std::exchange(is_reading_, true)) {
        return;
    }
    retry_.set(std::nullopt);
    began_ = real_clock().now();
    if (command_) {
        has_printed_ = false;
        lines_ = Lines{rule_.follows_command() ? Lines::Keep::newest : Lines::Keep::first};
        command_->start("");
    } else {
        file_deadline_.set_after(rule_.timeout);
        files_.read(rule_.file, rule_.timeout, on_file_);
    }
}

void Source::hear_output(std::string_view bytes) {
    lines_.feed(bytes);
    while (rule_.follows_command() && !lines_.empty()) {
        has_printed_ = true;
        on_value_(lines_.take(), "");
    }
}

void Source::hear_end(const std::string& failure) {
    lines_.finish();
    hear_output("");
    finish(failure.empty() ? lines_.take() : "", failure);
}

void Source::finish(const std::string& value, const std::string& failure) {
    is_reading_ = false;
    file_deadline_.set(std::nullopt);
    // A key or a time of day asks for the value of that moment.
    const bool tries_again = rule_.trigger == Rule::Trigger::start
                                 ? value.empty()
                                 : rule_.trigger == Rule::Trigger::every && !failure.empty();
    if (!tries_again || (rule_.follows_command() && real_clock().now() - began_ > longest_pause)) {
        pause_ = {};
    }
    if (tries_again) {
        pause_ = std::clamp(2 * pause_, shortest_pause, longest_pause);
        retry_.set_after(pause_);
    }
    // The last line of a command that has ended well still holds.
    if (!has_printed_ || !failure.empty()) {
        on_value_(value, failure);
    }
}

}  // namespace aipled::client::rules
