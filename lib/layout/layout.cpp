#include "layout/layout.hpp"

#include <algorithm>

namespace aipled {
namespace {

constexpr unsigned dot_bit = static_cast<unsigned>(Segment::dot);
// Set in every level from 128 up.
constexpr std::uint8_t half_duty = 0x80;

bool has_dot(std::uint8_t fitted) {
    return (fitted >> dot_bit) != 0;
}

}  // namespace

Layout::Layout(const Panel& panel)
    : surface_{.width = panel.width, .height = panel.height, .levels = panel.levels} {
    switch (panel.shape) {
        case Shape::digits:
            tap_digits(panel);
            break;
        case Shape::gauge:
            surface_.gauge_bars = panel.width;
            surface_.width = 1;
            surface_.fitted.resize(1);
            for (const Lamp& lamp : panel.lamps) {
                tap_segment(0, lamp.x, lamp.spot);
            }
            break;
        case Shape::matrix:
            surface_.kind = Kind::matrix;
            for (const Lamp& lamp : panel.lamps) {
                taps_.push_back({lamp.y * panel.width + lamp.x, half_duty, lamp.spot});
            }
            break;
    }
    tap_indicators(panel);
}

void Layout::tap_segment(unsigned digit, unsigned bit, Spot spot) {
    const auto mask = static_cast<std::uint8_t>(1U << bit);
    taps_.push_back({digit, mask, spot});
    surface_.fitted.at(digit) |= mask;
}

void Layout::tap_digits(const Panel& panel) {
    surface_.fitted.resize(panel.width);
    surface_.colon_after = panel.colon_after.value_or(0);
    for (const Lamp& lamp : panel.lamps) {
        if (lamp.segment <= Segment::dot) {
            tap_segment(lamp.x, static_cast<unsigned>(lamp.segment), lamp.spot);
        }
    }
    // A dot at a digit's left foot reads as that of the digit before. One at the top is no dot.
    for (const Lamp& lamp : panel.lamps) {
        if (lamp.segment == Segment::dot_left && lamp.x > 0 &&
            !has_dot(surface_.fitted[lamp.x - 1])) {
            tap_segment(lamp.x - 1, dot_bit, lamp.spot);
        }
    }
}

void Layout::tap_indicators(const Panel& panel) {
    const unsigned after = surface_.colon_after;
    const bool colon_is_in_frame = after != 0 && !has_dot(surface_.fitted.at(after - 1));
    for (const Mark& mark : panel.marks) {
        for (const Spot spot : mark.spots) {
            indicator_taps_.push_back({std::uint64_t{1} << surface_.indicators.size(), spot});
            if (colon_is_in_frame && mark.name == colon_indicator) {
                taps_.push_back({after - 1, 1U << dot_bit, spot});
            }
        }
        surface_.indicators.push_back(mark.name);
    }
}

void Layout::write(const Picture& picture, std::span<Image> images) const {
    std::fill(images.begin(), images.end(), Image{});
    const bool grey = surface_.levels > 2;
    for (const Tap& tap : taps_) {
        const std::uint8_t value = picture.frame.at(tap.index);
        const std::uint8_t on_or_off = (value & tap.bit) != 0 ? tap.spot.bits.mask : 0;
        images[tap.spot.tile][tap.spot.bits.byte] |= grey ? value : on_or_off;
    }
    for (const IndicatorTap& tap : indicator_taps_) {
        if ((picture.indicators & tap.bit) != 0) {
            images[tap.spot.tile][tap.spot.bits.byte] |= tap.spot.bits.mask;
        }
    }
}

Picture Layout::read(std::span<const Image> images) const {
    const auto level_at = [&](Spot spot) -> std::uint8_t {
        return images[spot.tile][spot.bits.byte] & spot.bits.mask;
    };
    Picture picture{Frame(surface_.width * surface_.height)};
    for (const Tap& tap : taps_) {
        const std::uint8_t level = level_at(tap.spot);
        if (surface_.levels > 2) {
            picture.frame[tap.index] = level;
        } else if (level != 0) {
            picture.frame[tap.index] |= surface_.kind == Kind::matrix ? 0xff : tap.bit;
        }
    }
    for (const IndicatorTap& tap : indicator_taps_) {
        if (level_at(tap.spot) != 0) {
            picture.indicators |= tap.bit;
        }
    }
    return picture;
}

}  // namespace aipled
