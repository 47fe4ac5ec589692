#include <fmt/core.h>

#include <algorithm>

#include "content/frame_content.hpp"

namespace aipled {
namespace {

using std::chrono::milliseconds;

/// Bounds how often an animation wakes the daemon.
constexpr milliseconds min_frame_time{10};

class Animation final : public Content {
public:
    Animation(const AnimationRequest& request, Surface surface, std::int64_t repeat)
        : surface_(std::move(surface)), repeat_(repeat) {
        milliseconds end{};
        for (const auto& step : request.steps) {
            end += std::max(step.duration, min_frame_time);
            if (shots_.empty() || *shots_.back().frame != step.frame) {
                shots_.push_back({&step.frame});
            }
            shots_.back().end = end;
        }
    }

    Patch draw(Nanos age, const Moment&) const override {
        const auto played = std::chrono::floor<milliseconds>(age);
        const auto length = shots_.back().end;
        const auto into = played % length;
        const auto shot = std::partition_point(shots_.begin(), shots_.end(),
                                               [&](const Shot& s) { return s.end <= into; });
        const auto passes = played / length + (shot + 1 == shots_.end() ? 1 : 0);
        if (shots_.size() == 1 || (repeat_ != 0 && passes >= repeat_)) {
            return raw_patch(*shots_.back().frame, surface_);
        }
        Patch patch = raw_patch(*shot->frame, surface_);
        // A long run of equal frames could overflow nanoseconds.
        patch.lasts = std::min(shot->end - into, max_duration) - (age - played);
        return patch;
    }

    std::optional<Nanos> pass(const Moment&) const override {
        if (shots_.size() == 1) {
            return std::nullopt;
        }
        return std::min(shots_.back().end, max_duration);
    }

private:
    /// A run of equal frames.
    struct Shot {
        const Frame* frame = nullptr;
        milliseconds end{};
    };

    Surface surface_;
    std::int64_t repeat_;
    std::vector<Shot> shots_;
};

}  // namespace

std::unique_ptr<Content> make_content(const AnimationRequest& request, const Canvas& canvas,
                                      OptionReader& options) {
    const auto& steps = request.steps;
    if (steps.empty()) {
        throw Refusal(Refusal::Cause::invalid_argument, "an animation needs at least one frame");
    }
    const auto frame_bytes = std::size_t{canvas.surface.width} * canvas.surface.height;
    const auto most = std::min(max_animation_frames, max_animation_bytes / frame_bytes);
    if (steps.size() > most) {
        throw Refusal(Refusal::Cause::limit_exceeded,
                      fmt::format("the animation has {} frames; the limit at this size is {}",
                                  steps.size(), most));
    }
    for (std::size_t n = 0; n < steps.size(); ++n) {
        check_frame(steps[n].frame, canvas.surface, fmt::format("frame {}", n + 1));
        if (steps[n].duration < milliseconds{0} || steps[n].duration > max_duration) {
            throw Refusal(Refusal::Cause::invalid_argument,
                          fmt::format("the time of frame {} must be from 0 to {} days", n + 1,
                                      max_duration / std::chrono::hours{24}));
        }
    }
    return std::make_unique<Animation>(request, canvas.surface, read_repeat(options));
}

}  // namespace aipled
