#include "content/scroll.hpp"

#include <algorithm>
#include <cmath>

namespace aipled {
namespace {

constexpr double digits_a_second = 4;
constexpr double pixels_a_second = 20;
constexpr double min_speed = 0.1;
constexpr double max_speed = 100;
/// Added to the first step of a pass, so that the beginning can be read.
constexpr Nanos pause = std::chrono::milliseconds{500};

}  // namespace

Scroll::Scroll(const Canvas& canvas)
    : width_(static_cast<int>(canvas.surface.width)),
      height_(static_cast<int>(canvas.surface.height)),
      speed_(canvas.surface.kind == Kind::segment ? digits_a_second : pixels_a_second),
      wraps_(!canvas.passes_end) {}

Scroll::Scroll(const Canvas& canvas, OptionReader& options) : Scroll(canvas) {
    mode_ = options.choice<Mode>("scroll", {"auto", "always", "never"}).value_or(mode_);
    speed_ = options.number("speed", min_speed, max_speed, speed_);
    repeat_ = read_repeat(options);
}

Patch Scroll::draw(const TextLine& line, Nanos age, bool colons_lit) const {
    const std::optional<Nanos> length = pass(line);
    if (!length || (repeat_ != 0 && age / *length >= repeat_)) {
        return line.at_rest(colons_lit);
    }
    const Nanos into = age % *length;
    const auto offset = static_cast<int>(std::max(into - pause, Nanos{0}) / step());
    Patch patch{.frame = Frame(width_ * height_), .lasts = pause + (offset + 1) * step() - into};
    line.paint(patch.frame, -offset, colons_lit);
    if (wraps_) {
        line.paint(patch.frame, steps_of(line) - offset, colons_lit);
    }
    return patch;
}

std::optional<Nanos> Scroll::pass(const TextLine& line) const {
    if (mode_ == Mode::never || (mode_ == Mode::automatic && line.fits()) || line.length() == 0) {
        return std::nullopt;
    }
    return pause + steps_of(line) * step();
}

int Scroll::steps_of(const TextLine& line) const {
    return wraps_ ? std::max(line.length() + (width_ + 1) / 2, width_) : line.length() + 1;
}

Nanos Scroll::step() const {
    return Nanos{std::llround(1e9 / speed_)};
}

}  // namespace aipled
