#include "client/image/pixel_art.hpp"

#include <algorithm>
#include <cstdlib>

#include "client/image/contrast.hpp"

namespace aipled::client {
namespace {

/// In one frame.
constexpr std::size_t max_colours = 24;
/// JPEG and smoothing give even an icon more colours than that.
constexpr unsigned max_icon_side = 16;
// Out of the strongest colour's 255.
constexpr int least_ink = 24;
constexpr int least_ink_among_noise = 85;
constexpr int least_edge = 48;

bool has_few_colours(std::span<const Rgba> frame) {
    std::vector<Rgba> found;
    for (Rgba colour : frame) {
        colour.alpha = 0;
        if (std::find(found.begin(), found.end(), colour) == found.end()) {
            found.push_back(colour);
            if (found.size() > max_colours) {
                return false;
            }
        }
    }
    return true;
}

}  // namespace

PixelArt::PixelArt(Size size, std::span<const Rgba> pixels) : size_(size), palette_(1) {
    bool few = true;
    for (std::size_t at = 0; few && at < pixels.size(); at += size.area()) {
        few = has_few_colours(pixels.subspan(at, size.area()));
    }
    if (!few && std::max(size.width, size.height) > max_icon_side) {
        return;
    }
    int strongest = 0;
    int most_opaque = 0;
    for (const Rgba colour : pixels) {
        strongest = std::max(strongest, colour.strength() * colour.alpha);
        most_opaque = std::max<int>(most_opaque, colour.alpha);
    }
    if (strongest <= black * 255) {
        return;
    }
    // Colours that agree in three bits of each channel are one, which bounds the palette.
    std::vector<std::uint16_t> places(1U << 9);
    pixels_.reserve(pixels.size());
    for (const Rgba colour : pixels) {
        const auto seen = [&](int channel) {
            return static_cast<std::uint8_t>(channel * colour.alpha * 255 / strongest);
        };
        const Rgba ink{seen(colour.red), seen(colour.green), seen(colour.blue), 255};
        if (colour.alpha * 2 < most_opaque ||
            ink.strength() < (few ? least_ink : least_ink_among_noise)) {
            pixels_.push_back(0);
            continue;
        }
        std::uint16_t& place = places[ink.red >> 5 << 6 | ink.green >> 5 << 3 | ink.blue >> 5];
        if (place == 0) {
            place = static_cast<std::uint16_t>(palette_.size());
            palette_.push_back(ink);
        }
        pixels_.push_back(place);
    }
    const std::size_t background = std::count(pixels_.begin(), pixels_.end(), 0);
    has_shapes_ = few || background * 3 >= pixels_.size();
}

template <typename Visit>
void PixelArt::each_border(const Visit& visit) const {
    for (std::size_t at = 0; at < pixels_.size(); ++at) {
        if (at % size_.width > 0) {
            visit(pixels_[at], pixels_[at - 1]);
        }
        if (at % size_.area() >= size_.width) {
            visit(pixels_[at], pixels_[at - size_.width]);
        }
    }
}

bool PixelArt::is_drawn(Size room) const {
    if (!has_shapes_) {
        return false;
    }
    std::size_t changes = 0;
    std::uint64_t in_edges = 0;
    std::uint64_t in_shading = 0;
    each_border([&](unsigned one, unsigned other) {
        if (one != other) {
            const Rgba a = palette_[one];
            const Rgba b = palette_[other];
            const int step = std::max(
                {std::abs(a.red - b.red), std::abs(a.green - b.green), std::abs(a.blue - b.blue)});
            ++changes;
            (step >= least_edge ? in_edges : in_shading) += step;
        }
    });
    const bool shrinks = size_.width > 2 * room.width || size_.height > 2 * room.height;
    return in_edges > in_shading && !(shrinks && changes * 2 > pixels_.size());
}

/// All but the background, and but a dim backdrop that something bright moves over.
std::vector<bool> PixelArt::figure() const {
    std::vector<bool> lit(palette_.size(), true);
    lit[0] = false;
    for (std::size_t at = 0; at < pixels_.size(); ++at) {
        const Rgba next = palette_[pixels_[(at + size_.area()) % pixels_.size()]];
        if (palette_[pixels_[at]].strength() * 3 < next.strength()) {
            lit[pixels_[at]] = false;
        }
    }
    return lit;
}

/// The ends of a still backdrop's rows and columns, such as the rim of a dial whose hand moves.
std::vector<bool> PixelArt::outline_of_backdrop(const std::vector<bool>& lit) const {
    std::vector<bool> backdrop(size_.area());
    for (std::size_t first = 0; first < backdrop.size(); ++first) {
        bool dim = false;
        bool stays = true;
        for (std::size_t at = first; at < pixels_.size(); at += size_.area()) {
            dim = dim || !lit[pixels_[at]];
            stays = stays && pixels_[at] != 0;
        }
        backdrop[first] = dim && stays;
    }
    std::vector<bool> outline(size_.area());
    const auto mark_ends = [&](std::size_t first, std::size_t step, unsigned count) {
        std::vector<std::size_t> found;
        for (std::size_t n = 0; n < count; ++n) {
            if (backdrop[first + n * step]) {
                found.push_back(first + n * step);
            }
        }
        if (!found.empty()) {
            outline[found.front()] = true;
            outline[found.back()] = true;
        }
    };
    for (std::size_t y = 0; y < size_.height; ++y) {
        mark_ends(y * size_.width, 1, size_.width);
    }
    for (std::size_t x = 0; x < size_.width; ++x) {
        mark_ends(x, size_.width, size_.height);
    }
    return outline;
}

bool PixelArt::fills_a_frame() const {
    for (std::size_t at = 0; at < pixels_.size(); at += size_.area()) {
        const auto frame = std::span{pixels_}.subspan(at, size_.area());
        const std::size_t background = std::count(frame.begin(), frame.end(), 0);
        if (background * 3 < frame.size()) {
            return true;
        }
    }
    return false;
}

std::vector<bool> PixelArt::contrasts() const {
    Borders borders;
    const auto count = [&](unsigned one, unsigned other) {
        if (one != other) {
            ++borders[std::minmax(one, other)];
        }
    };
    each_border(count);
    for (std::size_t at = size_.area(); at < pixels_.size(); ++at) {
        count(pixels_[at], pixels_[at - size_.area()]);
    }
    return split_for_contrast(palette_, borders);
}

std::vector<Light> PixelArt::light() const {
    // The outline of a scene says little: its shapes are where its colours meet.
    const bool is_scene = fills_a_frame();
    const std::vector<bool> lit = is_scene ? contrasts() : figure();
    std::ptrdiff_t lead = 0;
    for (const unsigned place : pixels_) {
        if (place != 0) {
            lead += lit[place] ? 1 : -1;
        }
    }
    // A backdrop that is most of the figure is no mere shading.
    const auto outline =
        !is_scene && lead < 0 ? outline_of_backdrop(lit) : std::vector<bool>(size_.area());
    std::vector<Light> light(pixels_.size());
    for (std::size_t at = 0; at < light.size(); ++at) {
        light[at] = lit[pixels_[at]] || outline[at % size_.area()] ? full_light : 0;
    }
    return light;
}

}  // namespace aipled::client
