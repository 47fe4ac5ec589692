#include "chips/ack_driver.hpp"

#include <algorithm>

namespace aipled {
namespace {

using Result = AckWire::Result;

constexpr unsigned attempts = 4;
constexpr std::size_t most_data = 16;

}  // namespace

Trouble AckDriver::show(const Image& image, unsigned brightness) {
    for (unsigned attempt = 1;; ++attempt) {
        attempt_ = Result::done;
        if (!held_) {
            wire_.free_line();
        }
        update(image, brightness);
        if (attempt_ == Result::done) {
            held_ = image;
            brightness_ = brightness;
            return Trouble::none;
        }
        distrust();
        if (attempt_ == Result::stuck) {
            return Trouble::stuck_line;
        }
        if (attempt == attempts) {
            return Trouble::no_ack;
        }
        ++counts_.resends;
    }
}

void AckDriver::send(std::uint8_t command, std::span<const std::uint8_t> data) {
    // A line that only reads as low, as behind a one-way level shifter, still carries the picture.
    if (attempt_ != Result::done && attempt_ != Result::stuck) {
        return;
    }
    std::array<std::uint8_t, 1 + most_data> bytes{command};
    std::copy(data.begin(), data.end(), bytes.begin() + 1);
    const Result result = wire_.write(std::span(bytes).first(1 + data.size()));
    if (result != Result::done) {
        attempt_ = result;
    }
}

KeyScan AckDriver::bad_scan(Result result) {
    // The chip may have taken the garbled command for another.
    distrust();
    return {.trouble = result == Result::no_ack  ? Trouble::no_ack
                       : result == Result::stuck ? Trouble::stuck_line
                                                 : Trouble::bad_keys};
}

}  // namespace aipled
