#include "chips/aip1651.hpp"

#include <algorithm>

#include "chips/runs.hpp"

namespace aipled {
namespace {

using Result = AckWire::Result;

constexpr std::uint8_t write_auto_increment = 0x40;
constexpr std::uint8_t read_keys = 0x42;
constexpr std::uint8_t write_fixed_address = 0x44;
constexpr std::uint8_t display_off = 0x80;
constexpr std::uint8_t display_on = 0x88;
constexpr std::uint8_t set_address = 0xC0;

// The datasheet prints these in wire order; here they are assembled LSB first.
constexpr std::uint8_t no_key = 0xFF;
constexpr std::uint8_t key_ks1 = 0xF7;
constexpr std::uint8_t key_ks7 = 0xF1;

constexpr std::size_t grids = 4;
constexpr unsigned duty_steps = 8;
constexpr unsigned attempts = 4;

}  // namespace

Trouble Aip1651::show(const Image& image, unsigned brightness) {
    for (unsigned attempt = 1;; ++attempt) {
        attempt_ = Result::done;
        if (!held_) {
            wire_.free_line();
        }
        write_ram(image);
        if (!held_ || brightness != brightness_) {
            send(brightness == 0 ? display_off : display_on | step_of(brightness, duty_steps));
        }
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

void Aip1651::distrust() {
    held_.reset();
}

void Aip1651::write_ram(const Image& image) {
    const Changes changes(held_, image, grids);
    const Run extent = changes.extent();
    std::size_t changed = 0;
    for (const Run& run : changes.runs()) {
        changed += run.count;
    }
    if (changed == 0) {
        return;
    }
    // One data command serves either one run, or any number of digits at fixed addresses.
    if (1 + extent.count <= 2 * changed) {
        send(write_auto_increment);
        send(set_address | extent.first, std::span(image).subspan(extent.first, extent.count));
        return;
    }
    send(write_fixed_address);
    for (const Run& run : changes.runs()) {
        for (std::size_t grid = run.first; grid < run.end(); ++grid) {
            send(set_address | grid, std::span(image).subspan(grid, 1));
        }
    }
}

void Aip1651::send(std::uint8_t command, std::span<const std::uint8_t> data) {
    // A line that only reads as low, as behind a one-way level shifter, still carries the picture.
    if (attempt_ != Result::done && attempt_ != Result::stuck) {
        return;
    }
    std::array<std::uint8_t, 1 + grids> bytes{command};
    std::copy(data.begin(), data.end(), bytes.begin() + 1);
    const Result result = wire_.write(std::span(bytes).first(1 + data.size()));
    if (result != Result::done) {
        attempt_ = result;
    }
}

KeyScan Aip1651::scan_keys() {
    std::uint8_t code = 0;
    const Result result = wire_.read(read_keys, code);
    if (result == Result::done && code == no_key) {
        return {};
    }
    if (result == Result::done && code >= key_ks7 && code <= key_ks1) {
        // A compatible part is said to report a held key only once, until another command comes.
        if (wire_.write(std::array{write_auto_increment}) != Result::done) {
            distrust();
        }
        return {.keys = KeySet{1} << (key_ks1 - code)};
    }
    // The chip may have taken the garbled command for another.
    distrust();
    return {.trouble = result == Result::no_ack  ? Trouble::no_ack
                       : result == Result::stuck ? Trouble::stuck_line
                                                 : Trouble::bad_keys};
}

}  // namespace aipled
