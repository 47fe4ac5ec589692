#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "client/image/light.hpp"
#include "client/image/size.hpp"

namespace aipled::client {

/// Makes each colour of a picture lit or dark, alike in all its frames.
class PixelArt {
public:
    /// A picture with no stronger colour than this is black.
    static constexpr std::uint8_t black = 8;

    /// `pixels` has one frame after another.
    PixelArt(Size size, std::span<const Rgba> pixels);

    /// Whether it is of flat colours, as opposed to a photograph.
    bool has_shapes() const { return has_shapes_; }
    /// Whether those shapes are what matters once it is fitted into `room`: they have hard edges,
    /// and are not the dots of a halftone.
    bool is_drawn(Size room) const;

    /// Full light or none, for each pixel.
    std::vector<Light> light() const;

private:
    /// Calls `visit` with each two pixels that touch.
    template <typename Visit>
    void each_border(const Visit& visit) const;
    // Two ways to say which of the palette is lit.
    std::vector<bool> figure() const;
    std::vector<bool> contrasts() const;

    std::vector<bool> outline_of_backdrop(const std::vector<bool>& lit) const;
    bool fills_a_frame() const;

    Size size_;
    bool has_shapes_ = false;
    /// As they look on black, brightened until the strongest is full. The first is the background.
    std::vector<Rgba> palette_;
    /// Places in the palette.
    std::vector<std::uint16_t> pixels_;
};

}  // namespace aipled::client
