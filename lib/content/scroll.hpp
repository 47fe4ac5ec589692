#pragma once

#include "content/content.hpp"

namespace aipled {

/// Moves a line leftwards through its region, round and round. Each pass starts and ends with the
/// line's beginning showing.
class Scroll {
public:
    /// Only when the line does not fit, at the usual speed, for ever.
    explicit Scroll(const Canvas& canvas);
    /// Reads the options `scroll`, `speed` and `repeat`.
    Scroll(const Canvas& canvas, OptionReader& options);

    Patch draw(const TextLine& line, Nanos age, bool colons_lit) const;
    /// Nothing for a line that stands still.
    std::optional<Nanos> pass(const TextLine& line) const;

private:
    enum class Mode { automatic, always, never };

    int steps_of(const TextLine& line) const;
    Nanos step() const;

    int width_;
    int height_;
    Mode mode_ = Mode::automatic;
    /// Digits or pixels a second.
    double speed_;
    std::int64_t repeat_ = 0;
    bool wraps_;
};

}  // namespace aipled
