#pragma once

#include <chrono>
#include <cstdint>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "client/image/picture.hpp"
#include "client/image/pixel_art.hpp"
#include "client/image/scaler.hpp"

namespace aipled::client {

/// Takes a file's frames from its decoder. What lights is settled once they are all in, and for all
/// alike, so that an animation does not shimmer.
class Reel {
public:
    explicit Reel(const Target& target) : target_(target) {}

    // These three throw a Failure past a limit, and come before anything is decompressed.

    /// `max_pixels` is the format's limit on one frame.
    void check_size(Size size, std::uint64_t max_pixels, std::size_t frames = 1) const;
    void check_frames(std::size_t frames) const;
    /// `orientation` is EXIF's, 1 to 8.
    void start(Size size, std::size_t frames = 1, unsigned orientation = 1);

    /// What an upright picture is fitted into.
    Size room_for(Size size) const;

    /// Rows come in any order. One may come again with other pixels, and the rest clear.
    void add_row(unsigned y, std::span<const Rgba> row);
    void end_frame(std::chrono::milliseconds delay = {});
    void add_frame(std::span<const Rgba> pixels, std::chrono::milliseconds delay = {});
    void warn(std::string warning) { warnings_.push_back(std::move(warning)); }

    /// As icons for a white page are.
    bool is_black_on_clear() const;
    Picture picture() const;

private:
    std::vector<Frame> frames() const;
    std::vector<Frame> frames_of_art(const PixelArt& art) const;
    std::string why_dark() const;

    Target target_;
    Size size_;
    Size room_;
    unsigned orientation_ = 1;
    std::vector<Scaler> scalers_;
    std::vector<std::chrono::milliseconds> durations_;
    /// Of all frames; empty unless it could be pixel art for an on/off chip.
    std::vector<Rgba> pixels_;
    std::vector<Light> row_;
    Exposure exposure_;
    /// How many pixels are not clear, and the strongest of them.
    std::uint64_t seen_ = 0;
    std::uint8_t strongest_ = 0;
    std::vector<std::string> warnings_;
};

}  // namespace aipled::client
