#pragma once

#include <chrono>
#include <map>
#include <string>
#include <variant>
#include <vector>

#include "layout/surface.hpp"
#include "text/refusal.hpp"

namespace aipled {

/// A call's options by name. Every numeric type arrives as a double.
using OptionValue = std::variant<bool, double, std::string>;
using Options = std::map<std::string, OptionValue, std::less<>>;

inline constexpr std::size_t max_options = 32;
inline constexpr std::size_t max_text_bytes = 16 * 1024;
inline constexpr std::size_t max_unit_bytes = 32;
inline constexpr std::size_t max_animation_frames = 4096;
inline constexpr std::size_t max_animation_bytes = 4 * 1024 * 1024;
/// Of a timer, a time to live, a turn and an animation's frame.
inline constexpr std::chrono::milliseconds max_duration = std::chrono::hours{24 * 3650};

struct TextRequest {
    std::string text;
    bool operator==(const TextRequest&) const = default;
};
struct NumberRequest {
    double value = 0;
    bool operator==(const NumberRequest&) const = default;
};
struct ClockRequest {
    std::string format;
    bool operator==(const ClockRequest&) const = default;
};
struct TimerRequest {
    std::chrono::milliseconds duration{};
    bool operator==(const TimerRequest&) const = default;
};
struct BarRequest {
    double percent = 0;
    bool operator==(const BarRequest&) const = default;
};
struct FrameRequest {
    Frame frame;
    bool operator==(const FrameRequest&) const = default;
};
struct AnimationRequest {
    struct Step {
        Frame frame;
        std::chrono::milliseconds duration{};
        bool operator==(const Step&) const = default;
    };
    std::vector<Step> steps;
    bool operator==(const AnimationRequest&) const = default;
};
struct IndicatorRequest {
    std::string name;
    std::string state;
    bool operator==(const IndicatorRequest&) const = default;
};

/// A `Show…` call as its caller made it, not yet checked.
struct Request {
    std::variant<TextRequest, NumberRequest, ClockRequest, TimerRequest, BarRequest, FrameRequest,
                 AnimationRequest, IndicatorRequest>
        content;
    Options options;
    bool operator==(const Request&) const = default;
};

}  // namespace aipled
