#include <algorithm>
#include <array>
#include <cmath>

#include "content/frame_content.hpp"

namespace aipled {
namespace {

enum class Direction { right, left, up, down };

/// How far a bar has grown.
struct Level {
    double fraction = 0;
    bool vertical = false;
    /// Leftwards or downwards.
    bool reversed = false;

    /// How much of step `n` of `count` is covered, counting from the left or the bottom.
    double cover(unsigned n, unsigned count) const {
        return std::clamp(fraction * count - (reversed ? count - 1 - n : n), 0.0, 1.0);
    }
    bool reaches(unsigned n, unsigned count) const { return cover(n, count) >= 0.5; }
};

std::uint8_t gauge_byte(const Level& level, unsigned bars) {
    std::uint8_t byte = 0;
    for (unsigned n = 0; n < bars; ++n) {
        byte |= level.reaches(n, bars) ? 1U << n : 0;
    }
    return byte;
}

std::uint8_t digit_byte(const Level& level, unsigned x, unsigned width) {
    constexpr std::array<std::uint8_t, 3> bottom_to_top{0x08, 0x40, 0x01};
    constexpr std::array<std::uint8_t, 2> left_to_right{0x30, 0x06};
    std::uint8_t byte = 0;
    if (level.vertical) {
        for (unsigned n = 0; n < 3; ++n) {
            byte |= level.reaches(n, 3) ? bottom_to_top[n] : 0;
        }
    } else {
        for (unsigned n = 0; n < 2; ++n) {
            byte |= level.reaches(2 * x + n, 2 * width) ? left_to_right[n] : 0;
        }
    }
    return byte;
}

std::uint8_t pixel_byte(const Level& level, unsigned x, unsigned y, const Surface& surface) {
    const double cover = level.vertical ? level.cover(surface.height - 1 - y, surface.height)
                                        : level.cover(x, surface.width);
    return std::lround(full_level * (surface.levels == 2 ? std::round(cover) : cover));
}

}  // namespace

std::unique_ptr<Content> make_content(const BarRequest& request, const Canvas& canvas,
                                      OptionReader& options) {
    const double percent = read_scaled(request.percent, options);
    if (std::isnan(percent)) {
        throw Refusal(Refusal::Cause::invalid_argument,
                      "a bar's level must be a number from 0 to 100, not NaN");
    }
    const auto direction = options.choice<Direction>("direction", {"right", "left", "up", "down"})
                               .value_or(Direction::right);
    const Level level{.fraction = std::clamp(percent, 0.0, 100.0) / 100,
                      .vertical = direction == Direction::up || direction == Direction::down,
                      .reversed = direction == Direction::left || direction == Direction::down};
    const Surface& surface = canvas.surface;
    Frame frame;
    for (unsigned y = 0; y < surface.height; ++y) {
        for (unsigned x = 0; x < surface.width; ++x) {
            frame.push_back(surface.gauge_bars != 0         ? gauge_byte(level, surface.gauge_bars)
                            : surface.kind == Kind::segment ? digit_byte(level, x, surface.width)
                                                            : pixel_byte(level, x, y, surface));
        }
    }
    return make_still({std::move(frame)});
}

}  // namespace aipled
