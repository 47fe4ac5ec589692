#include "client/image/scaler.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace aipled::client {
namespace {

constexpr double least_lit = 0.4;

Size fitted(Size source, Size room) {
    double factor = std::min(static_cast<double>(room.width) / source.width,
                             static_cast<double>(room.height) / source.height);
    if (factor > 1) {
        factor = std::floor(factor);
    }
    const auto scale = [&](unsigned side) {
        return std::max(1U, static_cast<unsigned>(std::lround(side * factor)));
    };
    return {scale(source.width), scale(source.height)};
}

/// The light left of `position`, where each pixel of the row is `pixel` long. `sum` is that of
/// the first `summed` pixels; both are carried from one call to the next.
std::uint64_t light_before(std::span<const Light> row, std::uint64_t position, unsigned pixel,
                           std::size_t& summed, std::uint64_t& sum) {
    const auto whole = static_cast<std::size_t>(position / pixel);
    sum = std::accumulate(row.begin() + summed, row.begin() + whole, sum);
    summed = whole;
    return sum * pixel + (whole < row.size() ? row[whole] * (position % pixel) : 0);
}

void diffuse(std::vector<double>& light, Size size) {
    struct Share {
        int right;
        unsigned down;
        double part;
    };
    constexpr std::array<Share, 4> floyd_steinberg{
        {{1, 0, 7 / 16.0}, {-1, 1, 3 / 16.0}, {0, 1, 5 / 16.0}, {1, 1, 1 / 16.0}}};
    for (unsigned y = 0; y < size.height; ++y) {
        for (unsigned x = 0; x < size.width; ++x) {
            double& pixel = light[y * size.width + x];
            const double shown = pixel >= 0.5 ? 1 : 0;
            for (const Share& share : floyd_steinberg) {
                // Left of column 0 wraps to a number past the width.
                const unsigned column = x + share.right;
                if (column < size.width && y + share.down < size.height) {
                    light[(y + share.down) * size.width + column] += (pixel - shown) * share.part;
                }
            }
            pixel = shown;
        }
    }
}

void apply_pattern(std::vector<double>& light, Size size) {
    constexpr std::array<int, 16> bayer{0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5};
    for (std::size_t i = 0; i < light.size(); ++i) {
        const int rank = bayer.at(i / size.width % 4 * 4 + i % size.width % 4);
        light[i] = light[i] * bayer.size() > rank + 0.5 ? 1 : 0;
    }
}

}  // namespace

Size turned(Size size, unsigned orientation) {
    return orientation >= 5 ? Size{size.height, size.width} : size;
}

Scaler::Scaler(Size source, Size room, unsigned orientation)
    : source_(source),
      room_(room),
      orientation_(orientation),
      scaled_(fitted(source, turned(room, orientation))),
      sums_(scaled_.area()) {}

// In units where a source pixel is as long as the scaled picture has pixels, and a scaled pixel as
// long as the source has, every overlap is a whole number.
void Scaler::add_row(unsigned y, std::span<const Light> row) {
    const std::uint64_t bottom = std::uint64_t{y + 1} * scaled_.height;
    for (std::uint64_t top = bottom - scaled_.height; top < bottom;) {
        const auto line = static_cast<std::size_t>(top / source_.height);
        const std::uint64_t overlap =
            std::min(bottom, std::uint64_t{line + 1} * source_.height) - top;
        std::size_t summed = 0;
        std::uint64_t sum = 0;
        std::uint64_t before = 0;
        for (unsigned x = 0; x < scaled_.width; ++x) {
            const std::uint64_t upto =
                light_before(row, std::uint64_t{x + 1} * source_.width, scaled_.width, summed, sum);
            sums_[line * scaled_.width + x] += (upto - before) * overlap;
            before = upto;
        }
        top += overlap;
    }
}

std::vector<double> Scaler::upright() const {
    const bool flip_x =
        orientation_ == 2 || orientation_ == 3 || orientation_ == 7 || orientation_ == 8;
    const bool flip_y =
        orientation_ == 3 || orientation_ == 4 || orientation_ == 6 || orientation_ == 7;
    const double full = static_cast<double>(source_.area()) * full_light;
    std::vector<double> light(sums_.size());
    for (unsigned y = 0; y < scaled_.height; ++y) {
        for (unsigned x = 0; x < scaled_.width; ++x) {
            const unsigned column = flip_x ? scaled_.width - 1 - x : x;
            const unsigned row = flip_y ? scaled_.height - 1 - y : y;
            light[orientation_ >= 5 ? column * scaled_.height + row
                                    : row * scaled_.width + column] =
                static_cast<double>(sums_[y * scaled_.width + x]) / full;
        }
    }
    return light;
}

Frame Scaler::frame(Dither dither, double gain) const {
    const Size size = turned(scaled_, orientation_);
    std::vector<double> light = upright();
    for (double& pixel : light) {
        pixel *= gain;
        if (dither == Dither::threshold) {
            pixel = pixel >= least_lit ? 1 : 0;
        }
    }
    if (dither == Dither::diffused) {
        diffuse(light, size);
    } else if (dither == Dither::ordered) {
        apply_pattern(light, size);
    }
    const unsigned left = (room_.width - size.width) / 2;
    const unsigned top = (room_.height - size.height) / 2;
    Frame frame(room_.area());
    for (std::size_t i = 0; i < light.size(); ++i) {
        frame[(top + i / size.width) * room_.width + left + i % size.width] =
            static_cast<std::uint8_t>(std::lround(light[i] * 255));
    }
    return frame;
}

}  // namespace aipled::client
