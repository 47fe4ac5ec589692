#pragma once

#include <chrono>
#include <map>
#include <stdexcept>
#include <string>
#include <variant>
#include <vector>

#include "layout/surface.hpp"

namespace aipled {

/// A call's options by name. Every numeric type arrives as a double.
using OptionValue = std::variant<bool, double, std::string>;
using Options = std::map<std::string, OptionValue, std::less<>>;

inline constexpr std::size_t max_options = 32;
inline constexpr std::size_t max_text_bytes = 16 * 1024;
inline constexpr std::size_t max_animation_frames = 4096;
inline constexpr std::size_t max_animation_bytes = 4 * 1024 * 1024;

struct TextRequest {
    std::string text;
};
struct NumberRequest {
    double value = 0;
};
struct ClockRequest {
    std::string format;
};
struct TimerRequest {
    std::chrono::milliseconds duration{};
};
struct BarRequest {
    double percent = 0;
};
struct FrameRequest {
    Frame frame;
};
struct AnimationRequest {
    struct Step {
        Frame frame;
        std::chrono::milliseconds duration{};
    };
    std::vector<Step> steps;
};
struct IndicatorRequest {
    std::string name;
    std::string state;
};

/// A `Show…` call as its caller made it, not yet checked.
struct Request {
    std::variant<TextRequest, NumberRequest, ClockRequest, TimerRequest, BarRequest, FrameRequest,
                 AnimationRequest, IndicatorRequest>
        content;
    Options options;
};

/// Why a call was turned down. The message is valid UTF-8 with no control characters.
struct Refusal : std::runtime_error {
    enum class Cause { invalid_argument, unknown_option, limit_exceeded };

    Refusal(Cause why, const std::string& message) : std::runtime_error(message), cause(why) {}

    Cause cause;
};

}  // namespace aipled
