#pragma once

#include <span>
#include <vector>

#include "layout/outputs.hpp"
#include "layout/panel.hpp"
#include "layout/surface.hpp"

namespace aipled {

/// Where each LED of a display sits in its chips' RAM.
class Layout {
public:
    Layout() = default;
    /// `panel` has at most `max_indicators` marks.
    explicit Layout(const Panel& panel);

    const Surface& surface() const { return surface_; }

    /// Fills `images`, one a tile. The frame must have the surface's size.
    void write(const Picture& picture, std::span<Image> images) const;
    /// The picture that `images` show.
    Picture read(std::span<const Image> images) const;

    bool operator==(const Layout&) const = default;

private:
    /// An LED and the bit of the frame that lights it. On a grey chip it takes the whole byte.
    struct Tap {
        std::uint32_t index;
        std::uint8_t bit;
        Spot spot;

        bool operator==(const Tap&) const = default;
    };
    struct IndicatorTap {
        std::uint64_t bit;
        Spot spot;

        bool operator==(const IndicatorTap&) const = default;
    };

    void tap_segment(unsigned digit, unsigned bit, Spot spot);
    void tap_digits(const Panel& panel);
    void tap_indicators(const Panel& panel);

    Surface surface_;
    std::vector<Tap> taps_;
    std::vector<IndicatorTap> indicator_taps_;
};

}  // namespace aipled
