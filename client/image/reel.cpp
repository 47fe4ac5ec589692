#include "client/image/reel.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "client/errors.hpp"
#include "client/image/scroll.hpp"

namespace aipled::client {
namespace {

using namespace std::chrono_literals;

constexpr unsigned max_side = 65535;
/// Bounds the time that a small file can take.
constexpr std::uint64_t max_pixels_in_all = 1'000'000'000;
/// In all frames. Pixel art is looked at whole, where a photo need never be in memory.
constexpr std::uint64_t max_art_pixels = 1 << 21;

std::string megapixels(std::uint64_t pixels) {
    return fmt::format("{:g} megapixel{}", static_cast<double>(pixels) / 1e6,
                       pixels == 1'000'000 ? "" : "s");
}

std::size_t most_frames(Size size) {
    return std::min(max_animation_frames, max_animation_bytes / size.area());
}

void check_frames_of(Size size, std::size_t frames) {
    if (frames > most_frames(size)) {
        throw Failure{fmt::format("the animation is over the limit of {} frames; shorten it",
                                  most_frames(size))};
    }
}

}  // namespace

void Reel::check_size(Size size, std::uint64_t max_pixels, std::size_t frames) const {
    if (size.width == 0 || size.height == 0) {
        throw Failure{"the picture has no pixels"};
    }
    const std::uint64_t in_all =
        std::min(max_pixels_in_all, target_.max_pixels.value_or(max_pixels_in_all));
    max_pixels = std::min(max_pixels, in_all);
    const std::uint64_t pixels = std::uint64_t{size.width} * size.height;
    if (size.width > max_side || size.height > max_side || pixels > max_pixels) {
        throw Failure{
            fmt::format("{}x{} is over the limit of {} or {} a side; scale the picture down first",
                        size.width, size.height, megapixels(max_pixels), max_side)};
    }
    if (pixels * frames > in_all) {
        throw Failure{fmt::format(
            "{} frames of {}x{} are over the limit of {} in all; scale the animation down first",
            frames, size.width, size.height, megapixels(in_all))};
    }
}

void Reel::check_frames(std::size_t frames) const {
    check_frames_of(target_.size, frames);
}

Size Reel::room_for(Size size) const {
    if (!target_.speed) {
        return target_.size;
    }
    const std::uint64_t height = target_.size.height;
    const std::uint64_t width = size.height <= height
                                    ? size.width * (height / size.height)
                                    : (size.width * height + size.height - 1) / size.height;
    return {static_cast<unsigned>(width), target_.size.height};
}

void Reel::start(Size size, std::size_t frames, unsigned orientation) {
    size_ = size;
    orientation_ = orientation;
    room_ = room_for(turned(size, orientation));
    if (target_.speed &&
        scroll_steps(room_.width, target_.size.width) > most_frames(target_.size)) {
        throw Failure{fmt::format(
            "scrolling {} columns is over the limit of {} frames; make the picture narrower",
            room_.width, most_frames(target_.size))};
    }
    check_frames_of(room_, frames);
    row_.resize(size.width);
    if (target_.levels == 2 && target_.dither != true &&
        std::uint64_t{size.area()} * frames <= max_art_pixels) {
        pixels_.resize(size.area() * frames);
    }
}

void Reel::add_row(unsigned y, std::span<const Rgba> row) {
    const std::size_t frame = durations_.size();
    if (scalers_.size() == frame) {
        scalers_.emplace_back(size_, room_, orientation_);
    }
    Rgba* kept = pixels_.empty() ? nullptr
                                 : &pixels_.at(frame * size_.area() + std::size_t{y} * size_.width);
    for (std::size_t x = 0; x < row_.size(); ++x) {
        if (row[x].alpha == 0) {
            row_[x] = 0;
            continue;
        }
        const Rgba colour = target_.invert ? row[x].inverted() : row[x];
        row_[x] = exposure_.meter(colour);
        ++seen_;
        strongest_ = std::max(strongest_, colour.strength());
        if (kept) {
            kept[x] = colour;
        }
    }
    scalers_.back().add_row(y, row_);
}

void Reel::end_frame(std::chrono::milliseconds delay) {
    // Files with no real delay are made for browsers, which show them at this pace.
    durations_.push_back(delay > 10ms ? delay : 100ms);
}

void Reel::add_frame(std::span<const Rgba> pixels, std::chrono::milliseconds delay) {
    for (unsigned y = 0; y < size_.height; ++y) {
        add_row(y, pixels.subspan(std::size_t{y} * size_.width, size_.width));
    }
    end_frame(delay);
}

bool Reel::is_black_on_clear() const {
    return strongest_ <= PixelArt::black && seen_ > 0 &&
           seen_ < std::uint64_t{size_.area()} * durations_.size();
}

std::vector<Frame> Reel::frames_of_art(const PixelArt& art) const {
    const std::vector<Light> light = art.light();
    std::vector<Frame> frames;
    for (std::size_t at = 0; at < light.size();) {
        Scaler scaler{size_, room_, orientation_};
        for (unsigned y = 0; y < size_.height; ++y, at += size_.width) {
            scaler.add_row(y, std::span{light}.subspan(at, size_.width));
        }
        frames.push_back(scaler.frame(Dither::threshold));
    }
    return frames;
}

std::vector<Frame> Reel::frames() const {
    if (!pixels_.empty()) {
        const PixelArt art{size_, pixels_};
        if (target_.dither == false ? art.has_shapes()
                                    : art.is_drawn(turned(room_, orientation_))) {
            return frames_of_art(art);
        }
    }
    Dither dither = scalers_.size() > 1 ? Dither::ordered : Dither::diffused;
    double gain = exposure_.gain();
    if (target_.levels != 2) {
        dither = Dither::needless;
        gain = 1;
    } else if (target_.dither == false) {
        dither = Dither::threshold;
        gain = strongest_ <= PixelArt::black
                   ? 1
                   : double{full_light} / std::max<Light>(exposure_.brightest(), 1);
    }
    std::vector<Frame> frames;
    frames.reserve(scalers_.size());
    for (const Scaler& scaler : scalers_) {
        frames.push_back(scaler.frame(dither, gain));
    }
    return frames;
}

std::string Reel::why_dark() const {
    if (seen_ == 0) {
        return "all of it is transparent";
    }
    if (strongest_ <= PixelArt::black) {
        return target_.invert ? "it is white; leave out --invert"
                              : "it is black; --invert lights what is dark";
    }
    return "it is too dim, or its lines are too thin at this size; brighten or crop it";
}

Picture Reel::picture() const {
    Picture picture{.warnings = warnings_};
    bool is_lit = false;
    for (Frame& frame : frames()) {
        is_lit =
            is_lit || std::any_of(frame.begin(), frame.end(), [](auto duty) { return duty != 0; });
        const auto duration = durations_.at(picture.steps.size());
        picture.steps.push_back({std::move(frame), duration});
    }
    if (!is_lit) {
        picture.warnings.push_back("the picture comes out all dark, since " + why_dark());
    }
    if (target_.speed) {
        picture.steps = scrolled(picture.steps, room_.width, target_.size, *target_.speed);
    }
    return picture;
}

}  // namespace aipled::client
