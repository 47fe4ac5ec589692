#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <optional>
#include <random>
#include <string>

#include "client/errors.hpp"
#include "client/image/decode.hpp"
#include "client/image/scaler.hpp"
#include "client/values.hpp"
#include "client/verbs/action.hpp"

namespace aipled::client {
namespace {

using namespace std::chrono_literals;
using Bytes = std::vector<std::uint8_t>;

Target grey(unsigned width, unsigned height) {
    return {.size = {width, height}, .levels = 256};
}

Frame scaled(Size size, const Bytes& duties, Size room, Dither dither = Dither::needless) {
    Scaler scaler{size, room};
    std::vector<Light> row(size.width);
    for (unsigned y = 0; y < size.height; ++y) {
        std::transform(duties.begin() + y * size.width, duties.begin() + (y + 1) * size.width,
                       row.begin(), [](unsigned duty) { return duty * 257; });
        scaler.add_row(y, row);
    }
    return scaler.frame(dither);
}

TEST(Light, IsLinearAndWeighsColoursAsTheEyeDoes) {
    EXPECT_EQ(light_of({255, 255, 255, 255}), 65535);
    EXPECT_NEAR(light_of({128, 128, 128, 255}) / 65535.0, 0.2159, 0.0001);
    EXPECT_NEAR(light_of({0, 255, 0, 255}) / 65535.0, 0.7152, 0.0001);
    EXPECT_EQ(light_of(Rgba{0, 0, 0, 255}.inverted()), 65535);
    EXPECT_EQ(light_of(Rgba{0, 0, 0, 0}.inverted()), 0);
}

TEST(Scaler, SharesAPixelBetweenTheTwoThatItStraddles) {
    EXPECT_EQ(scaled({3, 3}, {0, 0, 0, 0, 180, 0, 0, 0, 90}, {2, 2}), (Frame{20, 20, 20, 60}));
}

TEST(Scaler, KeepsTheShapeAndCentresIt) {
    EXPECT_EQ(scaled({2, 2}, {9, 9, 9, 9}, {3, 1}), (Frame{0, 9, 0}));
    EXPECT_EQ(scaled({1000, 1}, Bytes(1000, 9), {2, 3}), (Frame{0, 0, 9, 9, 0, 0}));
}

TEST(Scaler, EnlargesOnlyByWholeFactors) {
    EXPECT_EQ(scaled({2, 1}, {1, 2}, {5, 3}), (Frame{1, 1, 2, 2, 0, 1, 1, 2, 2, 0, 0, 0, 0, 0, 0}));
}

TEST(Scaler, DithersToTheSameAmountOfLight) {
    for (const Dither dither : {Dither::diffused, Dither::ordered}) {
        for (const int duty : {0, 64, 191, 255}) {
            const Frame frame = scaled({32, 32}, Bytes(1024, duty), {32, 32}, dither);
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

Bytes gif_of(Size size, const std::vector<GifFrame>& frames, bool loops = false) {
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
    if (loops) {
        bytes(
            {0x21, 0xff, 11, 'N', 'E', 'T', 'S', 'C', 'A', 'P', 'E', '2', '.', '0', 3, 1, 0, 0, 0});
    }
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
        const Steps steps = decode_image(file, grey(3, 1)).steps;
        EXPECT_EQ(steps.at(1).frame, (Frame{255, 255, 255}));
        return steps.at(2).frame;
    };
    EXPECT_EQ(third_frame(1), (Frame{255, 255, 255}));
    EXPECT_EQ(third_frame(2), (Frame{255, 0, 0}));
    EXPECT_EQ(third_frame(3), (Frame{255, 255, 0}));
}

TEST(Gif, KeepsDelaysAndSlowsThoseThatBrowsersDo) {
    const Steps steps =
        decode_image(gif_of({1, 1}, {{0, 1, {1}, 1, 2}, {0, 1, {0}, 1, 1}, {0, 1, {1}, 1, 300}}),
                     grey(1, 1))
            .steps;
    ASSERT_EQ(steps.size(), 3U);
    EXPECT_EQ(steps[0].duration, 20ms);
    EXPECT_EQ(steps[1].duration, 100ms);
    EXPECT_EQ(steps[2].duration, 3s);
}

TEST(Gif, OfSeveralImagesWithNoDelayIsOneStill) {
    const auto steps_of = [](std::vector<GifFrame> frames, bool loops) {
        for (GifFrame& frame : frames) {
            frame.delay = 0;
        }
        return decode_image(gif_of({3, 1}, frames, loops), grey(3, 1)).steps;
    };
    const Steps still{{{255, 0, 255}, 100ms}};
    const std::vector<GifFrame> tiles{{0, 2, {1, 0}}, {2, 1, {1}}};
    const std::vector<GifFrame> coats{{0, 3, {1, 1, 0}}, {0, 3, {2, 0, 1}}};
    EXPECT_EQ(steps_of(tiles, false), still);
    EXPECT_EQ(steps_of(tiles, true), still);
    EXPECT_EQ(steps_of(coats, false), still);
    EXPECT_EQ(steps_of(coats, true).size(), 2U);
    EXPECT_EQ(steps_of({{0, 2, {1, 0}, 2}, {2, 1, {1}}}, false).size(), 2U);
}

TEST(Gif, PutsInterlacedRowsInOrder) {
    const Bytes file =
        gif_of({1, 5}, {{.width = 1, .pixels = {0, 1, 0, 1, 0}, .interlaced = true}});
    EXPECT_EQ(decode_image(file, grey(1, 5)).steps.at(0).frame, (Frame{0, 255, 0, 0, 255}));
}

TEST(Gif, GrowsACanvasThatIsTooSmallForItsFrames) {
    EXPECT_EQ(decode_image(gif_of({0, 0}, {{2, 1, {1}}}), grey(3, 1)).steps.at(0).frame,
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
            EXPECT_EQ(decode_image(file, grey(3, 1)).steps.at(0).frame.size(), 3U);
        } catch (const Failure& failure) {
            EXPECT_STRNE(failure.what(), "");
        }
    }
}

Action image_of(const Bytes& file, std::optional<std::uint64_t> max_pixels = {}) {
    const auto verbs = all_verbs();
    Invocation call;
    call.verb = &*std::find_if(verbs.begin(), verbs.end(),
                               [](const Verb& verb) { return verb.name == "image"; });
    call.operands = {"sign", "no such file"};
    call.input = file;
    call.max_pixels = max_pixels;
    DisplayInfo display;
    display.kind = "matrix";
    display.width = 3;
    display.height = 1;
    display.levels = 2;
    return image_action(call).fitted(display);
}

TEST(ImageAction, TakesBytesInPlaceOfAFileAndReturnsItsWarnings) {
    const Action lit = image_of(gif_of({3, 1}, {{0, 3, {1, 0, 1}}}));
    EXPECT_EQ(std::get<Frame>(lit.pieces.at(0)), (Frame{255, 0, 255}));
    EXPECT_TRUE(lit.warnings.empty());
    EXPECT_EQ(
        image_of(gif_of({3, 1}, {{0, 3, {2, 2, 2}}})).warnings,
        std::vector<std::string>{"the picture comes out all dark, since all of it is transparent"});
    EXPECT_THROW(image_of({}), Failure);
}

/// Files of 4x3 pixels, as Pillow writes them.
const std::map<std::string, std::string> small_files{
    {"PNG",
     "89504e470d0a1a0a0000000d4948445200000004000000030800000000919ff11a0000001049444154789c63"
     "fccfc0c0c0c40023000e2e01051e840b040000000049454e44ae426082"},
    {"JPEG",
     "ffd8ffe000104a46494600010100000100010000ffdb004300080606070605080707070909080a0c140d0c0b"
     "0b0c1912130f141d1a1f1e1d1a1c1c20242e2720222c231c1c2837292c30313434341f27393d38323c2e3334"
     "32ffc0000b080003000401011100ffc40014000100000000000000000000000000000007ffc4001410010000"
     "0000000000000000000000000000ffda0008010100003f007f7fffd9"},
    {"BMP",
     "424d5a0000000000000036000000280000000400000003000000010018000000000024000000c40e0000c40e"
     "00000000000000000000ffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffff"
     "ffff"},
    {"PNM", "50350a3420330a3235350affffffffffffffffffffffff"},
    {"WebP", "524946461e000000574542505650384c110000002f0380000007d0fffef7bfff8188e87f0000"},
    {"ICO of a PNG",
     "0000010001000403000000002000490000001600000089504e470d0a1a0a0000000d49484452000000040000"
     "00030800000000919ff11a0000001049444154789c63fccfc0c0c0c40023000e2e01051e840b040000000049"
     "454e44ae426082"},
    {"ICO of a bitmap",
     "0000010001000403000000002000580000001600000028000000040000000600000001002000000000003000"
     "0000c40e0000c40e00000000000000000000ffffffffffffffffffffffffffffffffffffffffffffffffffff"
     "ffffffffffffffffffffffffffffffffffffffffffff"},
    {"animated GIF",
     "47494638396104000300810000ffffff00000000000000000021f90400050000002c00000000040003000008"
     "080001081c485060400021f90400050000002c00000000040003008100000000000000000000000008080001"
     "081c48506040003b"},
    {"animated WebP",
     "524946468400000057454250565038580a00000002000000030000020000414e494d06000000000000000000"
     "414e4d462a000000000000000000030000020000320000025650384c110000002f0380000007d0fffef7bfff"
     "8188e87f0000414e4d4626000000000000000000030000020000320000005650384c0e0000002f0380000007"
     "1011fd0f4444ff03"},
};

TEST(ImageAction, HoldsEveryFormatToALowerLimitOnPixels) {
    const auto outcome = [](const Bytes& file, std::uint64_t max_pixels) -> std::string {
        try {
            return image_of(file, max_pixels).member;
        } catch (const Failure& failure) {
            return failure.what();
        }
    };
    for (const auto& [format, hex] : small_files) {
        const Bytes file = parse_hex(format, hex);
        const bool moves = format.starts_with("animated");
        const unsigned pixels = moves ? 24 : 12;
        EXPECT_EQ(outcome(file, pixels), moves ? "ShowAnimation" : "ShowFrame") << format;
        EXPECT_NE(outcome(file, pixels - 1).find(" over the limit of "), std::string::npos)
            << format;
    }
}

TEST(Picture, OfAnyFormatDamagedAtRandomGivesFramesOrAFailure) {
    std::mt19937 random{1632};
    for (const auto& [format, hex] : small_files) {
        for (int round = 0; round < 200; ++round) {
            Bytes file = parse_hex(format, hex);
            const std::size_t at = random() % file.size();
            file[at] ^= 1U << random() % 8;
            try {
                const Picture picture = decode_image(file, {.size = {3, 1}, .max_pixels = 10'000});
                EXPECT_EQ(picture.steps.at(0).frame.size(), 3U) << format;
            } catch (const Failure& failure) {
                EXPECT_STRNE(failure.what(), "") << format;
            }
        }
    }
}

}  // namespace
}  // namespace aipled::client
