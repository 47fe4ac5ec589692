#pragma once

#include <algorithm>
#include <cstdint>

namespace aipled::client {

/// In sRGB, laid out as the libraries give it.
struct Rgba {
    std::uint8_t red = 0;
    std::uint8_t green = 0;
    std::uint8_t blue = 0;
    std::uint8_t alpha = 0;

    /// Its strongest channel, by which pure blue is as bright as white.
    std::uint8_t strength() const { return std::max({red, green, blue}); }
    /// Swaps dark and bright, but not what is clear.
    Rgba inverted() const {
        const auto flip = [](std::uint8_t value) { return static_cast<std::uint8_t>(255 - value); };
        return {flip(red), flip(green), flip(blue), alpha};
    }
    bool operator==(const Rgba&) const = default;
};

/// An amount of light, linear, so that it can be averaged.
using Light = std::uint16_t;
inline constexpr unsigned full_light = 65535;

/// The light of a colour on black.
Light light_of(Rgba colour);

/// Finds how much to brighten a picture so that its brightest colour counts as that colour's
/// strongest channel does. Pure blue has 7% of white's light, which a dither all but loses.
class Exposure {
public:
    /// The light of a colour that is in the picture.
    Light meter(Rgba colour);
    Light brightest() const { return brightest_; }
    double gain() const { return gain_; }

private:
    Light brightest_ = 0;
    double gain_ = 1;
};

/// The sRGB value of linear light from 0 to 1.
std::uint8_t srgb_of(double linear);

}  // namespace aipled::client
