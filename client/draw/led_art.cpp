#include "client/draw/led_art.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "client/draw/canvas.hpp"
#include "client/draw/leds.hpp"
#include "type/face.hpp"

namespace aipled::client {
namespace {

constexpr Colour background{0.011F, 0.013F, 0.018F};
constexpr Colour module_face{0.002F, 0.002F, 0.002F};
constexpr Colour unlit{0.012F, 0.011F, 0.011F};
constexpr Colour red{1, 0.035F, 0.015F};
constexpr Colour amber{1, 0.55F, 0.12F};
constexpr Colour lettering{0.45F, 0.48F, 0.55F};

// All in pixels.
constexpr double page_width = 1000;
constexpr double margin = 24;
constexpr double padding = 14;
constexpr double dot_pitch = 16;
constexpr double widest_matrix = 2048;
constexpr double digit_pitch = 62;
constexpr double digit_width = 36;
constexpr double digit_height = 72;
constexpr double stroke = 4.5;
constexpr double slant = 0.09;
constexpr double colon_width = 16;
constexpr unsigned font_rows = 8;
constexpr double font_scale = 2;
constexpr double line_height = 26;

struct Lamp {
    Shape shape;
    /// From 0 to 1.
    double light = 0;
};

/// Writes in the daemon's own font, which needs no file. Without a canvas it only measures.
double write_label(Canvas* canvas, Point start, std::string_view text) {
    static const auto face = std::move(builtin_faces(font_rows).front());
    int pen = 0;
    for (const unsigned char byte : text) {
        const char32_t character = face->has(byte) ? byte : '?';
        const Glyph glyph = face->glyph(character);
        for (int i = 0; canvas && i < glyph.width * glyph.height; ++i) {
            const int row = glyph.top + i / glyph.width;
            const Point corner{start.x + (pen + glyph.left + i % glyph.width) * font_scale,
                               start.y + row * font_scale};
            canvas->fill(rounded_box(corner, {corner.x + font_scale, corner.y + font_scale}, 0),
                         lettering, glyph.pixels[i] / 255.0);
        }
        pen += face->advance(character);
    }
    return pen * font_scale;
}

/// A point of an upright digit, whose top left is `origin`, on the leaning one.
Point leaning(Point origin, double x, double y) {
    return {origin.x + x + slant * (digit_height - y), origin.y + y};
}

/// A bar with pointed ends.
Shape segment(Point origin, unsigned bit) {
    // The middles of a to g, in the digit's width and height.
    constexpr std::array<Point, 7> middles{
        {{0.5, 0}, {1, 0.25}, {1, 0.75}, {0.5, 1}, {0, 0.75}, {0, 0.25}, {0.5, 0.5}}};
    constexpr double gap = 1.4;
    const bool is_level = middles.at(bit).x == 0.5;
    const Point middle =
        leaning(origin, middles[bit].x * digit_width, middles[bit].y * digit_height);
    const double reach = (is_level ? digit_width / 2 : digit_height / 4) - gap;
    return {{middle.x - reach, middle.y - reach},
            {middle.x + reach, middle.y + reach},
            [=](Point point) {
                const double y = std::abs(point.y - middle.y);
                const double x = std::abs(point.x - middle.x + slant * (point.y - middle.y));
                return std::max((is_level ? y : x) - stroke, (x + y - reach) / std::numbers::sqrt2);
            }};
}

std::vector<Lamp> digit_lamps(const Snapshot& shot, Point corner) {
    std::vector<Lamp> lamps;
    Point origin{corner.x + stroke, corner.y + stroke};
    for (unsigned digit = 0; digit < shot.display.width; ++digit) {
        const std::uint8_t segments = segments_of(shot, digit);
        for (unsigned bit = 0; bit < 8; ++bit) {
            lamps.push_back({bit < 7
                                 ? segment(origin, bit)
                                 : disc(leaning(origin, digit_width + 13, digit_height), stroke),
                             static_cast<double>(segments >> bit & 1)});
        }
        origin.x += digit_pitch;
        if (digit + 1 == shot.display.colon_after) {
            for (const double height : {0.28, 0.72}) {
                lamps.push_back({disc(leaning(origin, -5, height * digit_height), stroke),
                                 is_lit(shot, colon_indicator) ? 1.0 : 0.0});
            }
            origin.x += colon_width;
        }
    }
    return lamps;
}

double pitch_of(const DisplayInfo& display) {
    return std::clamp(std::floor(widest_matrix / std::max({display.width, display.height, 1U})),
                      2.0, dot_pitch);
}

std::vector<Lamp> matrix_lamps(const Snapshot& shot, Point corner) {
    const DisplayInfo& display = shot.display;
    const double pitch = pitch_of(display);
    std::vector<Lamp> lamps;
    for (unsigned y = 0; y < display.height; ++y) {
        for (unsigned x = 0; x < display.width; ++x) {
            lamps.push_back(
                {disc({corner.x + (x + 0.5) * pitch, corner.y + (y + 0.5) * pitch}, 0.38 * pitch),
                 light_at(shot, x, y)});
        }
    }
    return lamps;
}

void draw_lamps(Canvas& canvas, const std::vector<Lamp>& lamps, Colour colour, double reach) {
    for (const Lamp& lamp : lamps) {
        canvas.fill(lamp.shape, unlit);
        canvas.fill(lamp.shape, colour, lamp.light);
    }
    for (const Lamp& lamp : lamps) {
        canvas.glow(lamp.shape, colour, 0.1 * lamp.light, reach);
    }
}

/// Draws a display with its top left at `corner`, and returns its bottom right. Without a canvas
/// it only measures.
Point draw_display(Canvas* canvas, Point corner, const Snapshot& shot, bool with_name) {
    const DisplayInfo& display = shot.display;
    double right = corner.x;
    if (with_name) {
        right += write_label(canvas, corner, display.name + " (" + display.chip + ')');
        corner.y += line_height;
    }
    const Point inside{corner.x + padding, corner.y + padding};
    const double pitch = display.is_matrix() ? pitch_of(display) : digit_pitch;
    const Point end{
        inside.x + display.width * pitch + (display.colon_after != 0 ? colon_width : 0) + padding,
        inside.y + (display.is_matrix() ? display.height * pitch : digit_height + 2 * stroke) +
            padding};
    if (canvas) {
        canvas->fill(rounded_box(corner, end, 8), module_face);
        draw_lamps(*canvas,
                   display.is_matrix() ? matrix_lamps(shot, inside) : digit_lamps(shot, inside),
                   display.levels > 2 ? amber : red, std::min(pitch, dot_pitch));
    }
    double bottom = end.y;
    for (const std::string& name : display.indicators) {
        if (is_drawn_colon(display, name)) {
            continue;
        }
        const Point label{corner.x + 2 * padding, bottom + 10};
        if (canvas) {
            const Lamp lamp{disc({corner.x + padding, label.y + 7}, 6),
                            is_lit(shot, name) ? 1.0 : 0.0};
            canvas->fill(disc({corner.x + padding, label.y + 7}, 9), module_face);
            draw_lamps(*canvas, {lamp}, red, dot_pitch);
        }
        right = std::max(right, label.x + write_label(canvas, label, name));
        bottom += line_height;
    }
    return {std::max(right, end.x), bottom};
}

/// Lays the displays out in rows, digits first, and returns the size of the page.
Size draw_page(Canvas* canvas, std::span<const Snapshot> shots, bool with_names) {
    Point extent;
    for (const bool matrices : {false, true}) {
        Point corner{page_width, 0};
        for (const Snapshot& shot : shots) {
            if (shot.display.is_matrix() != matrices) {
                continue;
            }
            if (draw_display(nullptr, corner, shot, with_names).x + margin > page_width) {
                corner = {margin, extent.y + margin};
            }
            const Point end = draw_display(canvas, corner, shot, with_names);
            extent = {std::max(extent.x, end.x), std::max(extent.y, end.y)};
            corner.x = end.x + margin;
        }
    }
    return {static_cast<unsigned>(extent.x + margin), static_cast<unsigned>(extent.y + margin)};
}

}  // namespace

std::string draw_as_png(std::span<const Snapshot> shots, bool with_names) {
    Canvas canvas{draw_page(nullptr, shots, with_names), background};
    draw_page(&canvas, shots, with_names);
    return canvas.png();
}

}  // namespace aipled::client
