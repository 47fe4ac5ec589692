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

Light light_of(Rgba colour) {
    static const auto linear = make_linear_table();
    // Rec. 709's weights, out of 65536.
    const std::uint32_t luminance = (13933U * linear[colour.red] + 46871U * linear[colour.green] +
                                     4732U * linear[colour.blue]) >>
                                    16;
    return static_cast<Light>(luminance * colour.alpha / 255);
}

Light Exposure::meter(Rgba colour) {
    const Light light = light_of(colour);
    if (light > brightest_) {
        const std::uint8_t strongest = colour.strength();
        brightest_ = light;
        gain_ =
            static_cast<double>(light_of({strongest, strongest, strongest, colour.alpha})) / light;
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
