#pragma once

#include "client/image/picture.hpp"

namespace aipled::client {

// As for text, in pixels a second.
inline constexpr double usual_speed = 20;
inline constexpr double min_speed = 0.1;
inline constexpr double max_speed = 100;

/// How many frames a picture of `width` takes to scroll through a region.
std::size_t scroll_steps(unsigned width, unsigned region_width);

/// One pass of a picture of `width` through a region of its own height, as text makes it: it starts
/// with a pause, and ends with the beginning showing. An animation plays as it goes.
Steps scrolled(const Steps& picture, unsigned width, Size region, double speed);

}  // namespace aipled::client
