#include "client/draw/canvas.hpp"

#include <png.h>

#include <algorithm>
#include <cmath>

#include "client/errors.hpp"
#include "client/image/light.hpp"

namespace aipled::client {
namespace {

Colour mixed(Colour one, double of_one, Colour other, double of_other) {
    const auto mix = [&](float a, float b) {
        return static_cast<float>(a * of_one + b * of_other);
    };
    return {mix(one.red, other.red), mix(one.green, other.green), mix(one.blue, other.blue)};
}

}  // namespace

Shape disc(Point centre, double radius) {
    return rounded_box({centre.x - radius, centre.y - radius},
                       {centre.x + radius, centre.y + radius}, radius);
}

Shape rounded_box(Point top_left, Point bottom_right, double radius) {
    return {top_left, bottom_right, [=](Point point) {
                const double x = std::max(top_left.x - point.x, point.x - bottom_right.x) + radius;
                const double y = std::max(top_left.y - point.y, point.y - bottom_right.y) + radius;
                return std::hypot(std::max(x, 0.0), std::max(y, 0.0)) +
                       std::min(std::max(x, y), 0.0) - radius;
            }};
}

void Canvas::fill(const Shape& shape, Colour colour, double opacity) {
    visit(shape, 1, [&](Colour& pixel, double distance) {
        const double cover = opacity * std::clamp(0.5 - distance, 0.0, 1.0);
        pixel = mixed(pixel, 1 - cover, colour, cover);
    });
}

void Canvas::glow(const Shape& shape, Colour colour, double strength, double reach) {
    visit(shape, reach, [&](Colour& pixel, double distance) {
        pixel = mixed(pixel, 1, colour,
                      strength * std::pow(std::clamp(1 - distance / reach, 0.0, 1.0), 4));
    });
}

void Canvas::visit(const Shape& shape, double margin,
                   const std::function<void(Colour&, double)>& change) {
    const auto within = [](double place, unsigned side) {
        return static_cast<unsigned>(std::clamp<double>(place, 0, side));
    };
    const unsigned right = within(shape.bottom_right.x + margin + 1, size_.width);
    const unsigned bottom = within(shape.bottom_right.y + margin + 1, size_.height);
    for (unsigned y = within(shape.top_left.y - margin, size_.height); y < bottom; ++y) {
        for (unsigned x = within(shape.top_left.x - margin, size_.width); x < right; ++x) {
            change(pixels_[std::size_t{y} * size_.width + x], shape.distance({x + 0.5, y + 0.5}));
        }
    }
}

std::string Canvas::png() const {
    std::vector<std::uint8_t> samples;
    samples.reserve(3 * pixels_.size());
    for (const Colour& pixel : pixels_) {
        samples.insert(samples.end(),
                       {srgb_of(pixel.red), srgb_of(pixel.green), srgb_of(pixel.blue)});
    }
    png_image image{.version = PNG_IMAGE_VERSION,
                    .width = size_.width,
                    .height = size_.height,
                    .format = PNG_FORMAT_RGB};
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
    std::string file(size, '\0');
    if (png_image_write_to_memory(&image, file.data(), &size, 0, samples.data(), 0, nullptr) == 0) {
        throw Failure{std::string{"cannot make the PNG: "} + image.message};
    }
    file.resize(size);
    return file;
}

}  // namespace aipled::client
