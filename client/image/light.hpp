#pragma once

#include <cstdint>

namespace aipled::client {

/// An amount of light, linear, so that it can be averaged.
using Light = std::uint16_t;
inline constexpr unsigned full_light = 65535;

/// The light of an sRGB colour on black. `invert` swaps dark and bright, but not what is clear.
Light light_of(std::uint8_t red, std::uint8_t green, std::uint8_t blue, std::uint8_t alpha,
               bool invert);

/// Finds how much to brighten a picture so that its brightest colour counts as that colour's
/// strongest channel does. Pure blue has 7% of white's light, which a dither all but loses.
class Exposure {
public:
    explicit Exposure(bool invert) : invert_(invert) {}

    /// The light of a colour that is in the picture.
    Light meter(std::uint8_t red, std::uint8_t green, std::uint8_t blue, std::uint8_t alpha);
    Light brightest() const { return brightest_; }
    double gain() const { return gain_; }

private:
    bool invert_;
    Light brightest_ = 0;
    double gain_ = 1;
};

/// The sRGB value of linear light from 0 to 1.
std::uint8_t srgb_of(double linear);

}  // namespace aipled::client
