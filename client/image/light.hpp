#pragma once

#include <cstdint>

namespace aipled::client {

/// An amount of light, linear, so that it can be averaged.
using Light = std::uint16_t;
inline constexpr unsigned full_light = 65535;

/// The light of an sRGB colour on black. `invert` swaps dark and bright, but not what is clear.
Light light_of(std::uint8_t red, std::uint8_t green, std::uint8_t blue, std::uint8_t alpha,
               bool invert);

/// The sRGB value of linear light from 0 to 1.
std::uint8_t srgb_of(double linear);

}  // namespace aipled::client
