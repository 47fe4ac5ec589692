#include <gtest/gtest.h>

#include <algorithm>
#include <random>

#include "client/errors.hpp"
#include "client/image/decode.hpp"

namespace aipled::client {
namespace {

using namespace std::chrono_literals;
using Bytes = std::vector<std::uint8_t>;

Target grey(unsigned width, unsigned height) {
    return {.size = {width, height}, .levels = 256};
}

Frame scaled(Size size, const Bytes& duties, const Target& target, unsigned orientation = 1,
             Dither dither = Dither::diffused) {
    Scaler scaler{size, target, orientation};
    std::vector<Light> row(size.width);
    for (unsigned y = 0; y < size.height; ++y) {
        std::transform(duties.begin() + y * size.width, duties.begin() + (y + 1) * size.width,
                       row.begin(), [](unsigned duty) { return duty * 257; });
        scaler.add_row(y, row);
    }
    return scaler.frame(dither);
}

TEST(Light, IsLinearAndWeighsColoursAsTheEyeDoes) {
    EXPECT_EQ(light_of(255, 255, 255, 255, false), 65535);
    EXPECT_NEAR(light_of(128, 128, 128, 255, false) / 65535.0, 0.2159, 0.0001);
    EXPECT_NEAR(light_of(0, 255, 0, 255, false) / 65535.0, 0.7152, 0.0001);
    EXPECT_EQ(light_of(0, 0, 0, 255, true), 65535);
    EXPECT_EQ(light_of(0, 0, 0, 0, true), 0);
}

TEST(Scaler, SharesAPixelBetweenTheTwoThatItStraddles) {
    EXPECT_EQ(scaled({3, 3}, {0, 0, 0, 0, 180, 0, 0, 0, 90}, grey(2, 2)), (Frame{20, 20, 20, 60}));
}

TEST(Scaler, KeepsTheShapeAndCentresIt) {
    EXPECT_EQ(scaled({2, 2}, {9, 9, 9, 9}, grey(3, 1)), (Frame{0, 9, 0}));
    EXPECT_EQ(scaled({1000, 1}, Bytes(1000, 9), grey(2, 3)), (Frame{0, 0, 9, 9, 0, 0}));
}

TEST(Scaler, EnlargesOnlyByWholeFactors) {
    EXPECT_EQ(scaled({2, 1}, {1, 2}, grey(5, 3)),
              (Frame{1, 1, 2, 2, 0, 1, 1, 2, 2, 0, 0, 0, 0, 0, 0}));
}

TEST(Scaler, DithersToTheSameAmountOfLight) {
    for (const Dither dither : {Dither::diffused, Dither::ordered}) {
        for (const int duty : {0, 64, 191, 255}) {
            const Frame frame = scaled({32, 32}, Bytes(1024, duty), {.size = {32, 32}}, 1, dither);
            const auto lit = std::count(frame.begin(), frame.end(), 255);
            EXPECT_EQ(lit + std::count(frame.begin(), frame.end(), 0), 1024);
            EXPECT_NEAR(lit, 1024 * duty / 255.0, duty % 255 == 0 ? 0 : 16);
        }
    }
}

/// Pixels are 0 for black, 1 for white and 2 for clear.
struct GifFrame {
    unsigned left = 0;
    unsigned width = 0;
    Bytes pixels;
    unsigned disposal = 1;
    unsigned delay = 5;
    bool interlaced = false;
};

Bytes gif_of(Size size, const std::vector<GifFrame>& frames) {
    Bytes file{'G', 'I', 'F', '8', '9', 'a'};
    const auto bytes = [&](const Bytes& more) {
        std::copy(more.begin(), more.end(), std::back_inserter(file));
    };
    const auto word = [&](std::size_t value) {
        file.push_back(value & 0xff);
        file.push_back(value >> 8);
    };
    word(size.width);
    word(size.height);
    bytes({0x81, 1, 0, 0, 0, 0, 255, 255, 255, 9, 9, 9, 9, 9, 9});
    for (const GifFrame& frame : frames) {
        bytes({0x21, 0xf9, 4, static_cast<std::uint8_t>(frame.disposal << 2 | 1)});
        word(frame.delay);
        bytes({2, 0, ','});
        word(frame.left);
        word(0);
        word(frame.width);
        word(frame.pixels.size() / frame.width);
        // With 7-bit pixels, and the clear code 0x80 before each, every LZW code is one byte.
        bytes({static_cast<std::uint8_t>(frame.interlaced ? 0x40 : 0), 7});
        for (const std::uint8_t pixel : frame.pixels) {
            bytes({2, 0x80, pixel});
        }
        bytes({1, 0x81, 0});
    }
    file.push_back(';');
    return file;
}

std::string refusal_of(const Bytes& file) {
    try {
        decode_image(file, grey(3, 1));
    } catch (const Failure& failure) {
        return failure.what();
    }
    return "accepted";
}

TEST(Gif, DisposesOfEachFrameAsItAsks) {
    const auto third_frame = [](unsigned disposal) {
        const Bytes file =
            gif_of({3, 1}, {{0, 3, {1, 1, 0}}, {1, 2, {2, 1}, disposal}, {0, 1, {2}}});
        const Steps steps = decode_image(file, grey(3, 1));
        EXPECT_EQ(steps.at(1).frame, (Frame{255, 255, 255}));
        return steps.at(2).frame;
    };
    EXPECT_EQ(third_frame(1), (Frame{255, 255, 255}));
    EXPECT_EQ(third_frame(2), (Frame{255, 0, 0}));
    EXPECT_EQ(third_frame(3), (Frame{255, 255, 0}));
}

TEST(Gif, KeepsDelaysAndSlowsThoseThatBrowsersDo) {
    const Steps steps = decode_image(
        gif_of({1, 1}, {{0, 1, {1}, 1, 2}, {0, 1, {0}, 1, 1}, {0, 1, {1}, 1, 300}}), grey(1, 1));
    ASSERT_EQ(steps.size(), 3U);
    EXPECT_EQ(steps[0].duration, 20ms);
    EXPECT_EQ(steps[1].duration, 100ms);
    EXPECT_EQ(steps[2].duration, 3s);
}

TEST(Gif, PutsInterlacedRowsInOrder) {
    const Bytes file =
        gif_of({1, 5}, {{.width = 1, .pixels = {0, 1, 0, 1, 0}, .interlaced = true}});
    EXPECT_EQ(decode_image(file, grey(1, 5)).at(0).frame, (Frame{0, 255, 0, 0, 255}));
}

TEST(Gif, GrowsACanvasThatIsTooSmallForItsFrames) {
    EXPECT_EQ(decode_image(gif_of({0, 0}, {{2, 1, {1}}}), grey(3, 1)).at(0).frame,
              (Frame{0, 0, 255}));
}

TEST(Gif, IsRefusedJustPastEachLimit) {
    const GifFrame dot{0, 1, {1}};
    EXPECT_EQ(refusal_of(gif_of({1, 1}, std::vector(4096, dot))), "accepted");
    EXPECT_EQ(refusal_of(gif_of({1, 1}, std::vector(4097, dot))),
              "the animation is over the limit of 4096 frames; shorten it");
    EXPECT_TRUE(refusal_of(gif_of({4001, 4000}, {dot}))
                    .starts_with("4001x4000 is over the limit of 16 megapixels"));
    EXPECT_TRUE(refusal_of(gif_of({1000, 1000}, std::vector(1001, dot)))
                    .starts_with("1001 frames of 1000x1000 are over"));
}

TEST(Gif, IsRefusedIfAFrameHasNoPixels) {
    EXPECT_EQ(refusal_of(gif_of({3, 1}, {{0, 3, {}}})), "the picture has no pixels");
}

TEST(Gif, CutShortAnywhereInAFrameIsCalledBroken) {
    const Bytes whole = gif_of({3, 1}, {{0, 3, {1, 1, 0}}});
    for (std::size_t size = 4; size + 1 < whole.size(); ++size) {
        EXPECT_TRUE(refusal_of({whole.begin(), whole.begin() + size}).starts_with("broken GIF: "))
            << size;
    }
}

TEST(Gif, DamagedAtRandomGivesFramesOrAFailure) {
    const Bytes whole = gif_of({3, 2}, {{0, 3, {1, 1, 0, 2, 1, 0}, 3}, {1, 2, {2, 1}, 2}});
    std::mt19937 random{1632};
    for (int round = 0; round < 500; ++round) {
        Bytes file = whole;
        file[random() % file.size()] ^= 1U << random() % 8;
        try {
            EXPECT_EQ(decode_image(file, grey(3, 1)).at(0).frame.size(), 3U);
        } catch (const Failure& failure) {
            EXPECT_STRNE(failure.what(), "");
        }
    }
}

}  // namespace
}  // namespace aipled::client
