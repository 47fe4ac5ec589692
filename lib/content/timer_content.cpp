#include <fmt/core.h>

#include <algorithm>

#include "content/content.hpp"

namespace aipled {
namespace {

using std::chrono::seconds;

struct Reading {
    std::string text;
    /// What its last digit is worth.
    seconds unit;
};

/// The ways to write a time, most exact first. The last fits anywhere.
std::vector<Reading> readings(seconds time) {
    const auto s = time.count();
    constexpr seconds second{1}, minute{60}, hour{3600}, day{86400};
    if (time < minute) {
        return {{fmt::format("00:{:02}", s), second},
                {fmt::format("0:{:02}", s), second},
                {fmt::format("{}", s), second},
                {"-", second}};
    }
    if (time < hour) {
        return {{fmt::format("{:02}:{:02}", s / 60, s % 60), second},
                {fmt::format("{}:{:02}", s / 60, s % 60), second},
                {fmt::format("{}m", s / 60), minute},
                {"-", minute}};
    }
    return {{fmt::format("{}:{:02}:{:02}", s / 3600, s / 60 % 60, s % 60), second},
            {fmt::format("{}h{:02}", s / 3600, s / 60 % 60), minute},
            {fmt::format("{}h", s / 3600), hour},
            {time < day ? "-" : fmt::format("{}d", time / day), hour},
            {"-", hour}};
}

class Timer final : public Content {
public:
    Timer(Nanos duration, const Canvas& canvas, OptionReader& options)
        : duration_(duration),
          up_(options.flag("up")),
          blink_colon_(options.flag("blink-colon")),
          typesetter_(make_typesetter(canvas, Purpose::time, options)) {}

    std::optional<Nanos> end() const override {
        return up_ && duration_ == Nanos{0} ? std::nullopt : std::optional{duration_};
    }

    Patch draw(Nanos age, const Moment&) const override { return draw(age, blink_colon_); }
    Patch draw_paused(Nanos age, const Moment&) const override { return draw(age, false); }
    std::string warning() const override { return typesetter_->warning(); }

private:
    Patch draw(Nanos age, bool blink_colon) const {
        const auto last = end();
        const Nanos run = std::min(age, last.value_or(age));
        // Counting down rounds up, so that 0 means the end.
        const seconds shown =
            up_ ? std::chrono::floor<seconds>(run) : std::chrono::ceil<seconds>(duration_ - run);
        const Nanos fraction = up_ ? run - shown : shown - (duration_ - run);

        std::unique_ptr<TextLine> line;
        seconds unit{1};
        for (const auto& reading : readings(shown)) {
            line = typesetter_->set(reading.text);
            unit = reading.unit;
            if (line->fits()) {
                break;
            }
        }
        if (run == last) {
            return line->at_rest(true);
        }
        Patch patch = line->at_rest(!blink_colon || fraction < blink_phase);
        patch.lasts = (up_ ? unit - shown % unit : shown % unit + seconds{1}) - fraction;
        if (blink_colon && unit == seconds{1}) {
            bring_forward(patch.lasts, blink_phase - fraction % blink_phase);
        }
        return patch;
    }

    Nanos duration_;
    bool up_;
    bool blink_colon_;
    std::unique_ptr<Typesetter> typesetter_;
};

}  // namespace

std::unique_ptr<Content> make_content(const TimerRequest& request, const Canvas& canvas,
                                      OptionReader& options) {
    if (request.duration.count() < 0 || request.duration > max_duration) {
        throw Refusal(
            Refusal::Cause::limit_exceeded,
            fmt::format("a timer runs for at most {} days", max_duration / std::chrono::hours{24}));
    }
    return std::make_unique<Timer>(request.duration, canvas, options);
}

}  // namespace aipled
