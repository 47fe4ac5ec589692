#include "chips/aip1651.hpp"

#include "chips/key_set.hpp"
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
constexpr std::uint8_t first_key = 0xF7;

constexpr unsigned duty_steps = 8;

}  // namespace

void Aip1651::update(const Image& image, unsigned brightness) {
    write_ram(image);
    if (!held_ || brightness != brightness_) {
        send(brightness == 0 ? display_off : display_on | step_of(brightness, duty_steps));
    }
}

void Aip1651::write_ram(const Image& image) {
    const Changes changes(held_, image, grids_);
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

KeyScan Aip1651::scan_keys() {
    std::uint8_t code = 0;
    const Result result = wire_.read(read_keys, code);
    if (result == Result::done && code == no_key) {
        return {};
    }
    // Each code is one less than that of the key before.
    const unsigned key = first_key - code + 1U;
    if (result != Result::done || code > first_key || key > keys_) {
        return bad_scan(result);
    }
    // A compatible part is said to report a held key only once, until another command comes.
    if (wire_.write(std::array{write_auto_increment}) != Result::done) {
        distrust();
    }
    return {.keys = key_bit(key)};
}

}  // namespace aipled
