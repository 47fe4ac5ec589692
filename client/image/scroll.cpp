#include "client/image/scroll.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <utility>

namespace aipled::client {
namespace {

using std::chrono::milliseconds;

constexpr milliseconds pause{500};

const Frame& frame_at(const Steps& picture, milliseconds time) {
    milliseconds length{};
    for (const auto& step : picture) {
        length += step.duration;
    }
    auto step = picture.begin();
    for (time %= length; time >= step->duration; ++step) {
        time -= step->duration;
    }
    return step->frame;
}

}  // namespace

std::size_t scroll_steps(unsigned width, unsigned region_width) {
    return std::max(width + (region_width + 1) / 2, region_width) + 1;
}

Steps scrolled(const Steps& picture, unsigned width, Size region, double speed) {
    const std::size_t round = scroll_steps(width, region.width) - 1;
    Steps steps;
    milliseconds start{};
    // The last frame is the first again, since that is where an animation rests.
    for (std::size_t offset = 0; offset <= round; ++offset) {
        const Frame& whole = frame_at(picture, start);
        Frame frame(region.area());
        for (std::size_t i = 0; i < frame.size(); ++i) {
            const std::size_t column = (offset + i % region.width) % round;
            frame[i] = column < width ? whole[i / region.width * width + column] : 0;
        }
        const milliseconds end =
            pause + milliseconds{std::llround(static_cast<double>(offset) * 1000 / speed)};
        steps.push_back({std::move(frame), end - start});
        start = end;
    }
    return steps;
}

}  // namespace aipled::client
