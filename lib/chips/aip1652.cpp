#include "chips/aip1652.hpp"

#include <algorithm>

#include "chips/runs.hpp"

namespace aipled {
namespace {

constexpr std::uint8_t write_from_grid1 = 0x08;
constexpr std::uint8_t configuration = 0x18;
constexpr std::uint8_t always_set = 0x0E;
constexpr std::uint8_t shared_pin_is_grid6 = 0x01;
// P3 to P0 for 1, 2, 4, 10, 11, 12, 13 and 14 sixteenths. Of the datasheet's codes for 10, only
// 5 means that on the compatible TM1652 too.
constexpr std::array<std::uint8_t, 8> duty_codes{0x8, 0x4, 0x2, 0x5, 0xD, 0x3, 0xB, 0x7};

constexpr std::size_t max_grids = 6;
// In a virtual machine every other try can be late. This many take about a fifth of a second.
constexpr unsigned attempts = 24;

}  // namespace

Trouble Aip1652::show(const Image& image, unsigned brightness) {
    // This datasheet and the compatible TM1652's disagree on every start address but the first, so
    // a write runs from GRID1 to the last digit that has changed.
    const std::size_t count = Changes(held_, image, grids_).extent().end();
    bool sent = count == 0 || write_grids(std::span(image).first(count));
    if (sent && (!held_ || brightness != brightness_)) {
        sent = configure(brightness);
    }
    if (!sent) {
        distrust();
        return Trouble::late_bits;
    }
    held_ = image;
    brightness_ = brightness;
    return Trouble::none;
}

void Aip1652::distrust() {
    held_.reset();
}

bool Aip1652::write_grids(std::span<const std::uint8_t> segments) {
    std::array<std::uint8_t, 1 + max_grids> command{write_from_grid1};
    std::copy(segments.begin(), segments.end(), command.begin() + 1);
    return send(std::span(command).first(1 + segments.size()));
}

bool Aip1652::configure(unsigned brightness) {
    const unsigned duty = brightness == 0 ? 0 : duty_codes[step_of(brightness, duty_codes.size())];
    const auto setting = static_cast<std::uint8_t>(duty << 4 | always_set |
                                                   (grids_ == max_grids ? shared_pin_is_grid6 : 0));
    return send(std::array{configuration, setting});
}

bool Aip1652::send(std::span<const std::uint8_t> command) {
    // The wire stops at the first late edge, so the chip has misread one byte at most, and the
    // same command overwrites it.
    for (unsigned attempt = 1; !wire_->send(command); ++attempt) {
        if (attempt == attempts) {
            return false;
        }
        ++counts_.resends;
    }
    return true;
}

}  // namespace aipled
