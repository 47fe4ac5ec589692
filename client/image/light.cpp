#include "client/image/light.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace aipled::client {
namespace {

std::array<Light, 256> make_linear_table() {
    std::array<Light, 256> table{};
    for (unsigned value = 0; value < table.size(); ++value) {
        const double coded = value / 255.0;
        const double linear =
            coded <= 0.04045 ? coded / 12.92 : std::pow((coded + 0.055) / 1.055, 2.4);
        table[value] = static_cast<Light>(std::lround(linear * full_light));
    }
    return table;
}

}  // namespace

Light light_of(std::uint8_t red, std::uint8_t green, std::uint8_t blue, std::uint8_t alpha,
               bool invert) {
    static const auto linear = make_linear_table();
    const unsigned flip = invert ? 0xff : 0;
    // Rec. 709's weights, out of 65536.
    const std::uint32_t luminance = (13933U * linear[red ^ flip] + 46871U * linear[green ^ flip] +
                                     4732U * linear[blue ^ flip]) >>
                                    16;
    return static_cast<Light>(luminance * alpha / 255);
}

Light Exposure::meter(std::uint8_t red, std::uint8_t green, std::uint8_t blue, std::uint8_t alpha) {
    const Light light = light_of(red, green, blue, alpha, invert_);
    if (light > brightest_) {
        const auto strongest =
            invert_ ? std::min({red, green, blue}) : std::max({red, green, blue});
        brightest_ = light;
        gain_ =
            static_cast<double>(light_of(strongest, strongest, strongest, alpha, invert_)) / light;
    }
    return light;
}

std::uint8_t srgb_of(double linear) {
    linear = std::clamp(linear, 0.0, 1.0);
    const double coded =
        linear <= 0.0031308 ? linear * 12.92 : 1.055 * std::pow(linear, 1 / 2.4) - 0.055;
    return static_cast<std::uint8_t>(std::lround(coded * 255));
}

}  // namespace aipled::client
