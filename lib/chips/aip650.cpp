#include "chips/aip650.hpp"

#include "chips/key_set.hpp"

namespace aipled {
namespace {

constexpr std::uint8_t system_instruction = 0x48;
constexpr std::uint8_t get_key = 0x4F;
constexpr std::uint8_t dig1_address = 0x68;

// The display instruction. With its other bits at 0 the chip is awake and has 8 segments.
constexpr unsigned display_off = 0x00;
constexpr unsigned display_on = 0x01;
constexpr unsigned levels = 8;

// A key's code is 0P kkk 1dd: pressed, KI and DIG.
constexpr unsigned pressed = 0x40;
constexpr unsigned fixed_bits = 0x84;
constexpr unsigned fixed_value = 0x04;
constexpr unsigned ki_pins = 7;
constexpr unsigned ki1_and_ki2 = 7;

constexpr std::size_t grids = 4;

}  // namespace

void Aip650::update(const Image& image, unsigned brightness) {
    // The TM1650 scans no keys while its display is off, so one with keys is blanked instead.
    const bool on = brightness != 0 || scans_keys_;
    const Image digits = brightness == 0 && on ? Image{} : image;
    const bool switching = !held_ || (brightness == 0) != (brightness_ == 0);
    if (switching || brightness != 0) {
        write_digits(digits, switching ? std::nullopt : held_);
    }
    if (switching || brightness != brightness_) {
        // Levels 1 to 7 are their own codes, and level 8 is 0.
        const unsigned level = brightness == 0 ? 1 : step_of(brightness, levels) + 1;
        const auto setting =
            static_cast<std::uint8_t>(on ? level % levels << 4 | display_on : display_off);
        send(system_instruction, std::array{setting});
    }
    // This chip wants its RAM before it is switched on, and the TM1650 after.
    if (switching && on) {
        write_digits(digits, std::nullopt);
    }
}

void Aip650::write_digits(const Image& digits, const std::optional<Image>& held) {
    for (std::size_t dig = 0; dig < grids; ++dig) {
        if (!held || (*held)[dig] != digits[dig]) {
            send(dig1_address + 2 * dig, std::span(digits).subspan(dig, 1));
        }
    }
}

KeyScan Aip650::scan_keys() {
    std::uint8_t code = 0;
    const AckWire::Result result = wire_.read(get_key, code);
    // Once a key is up, its code may be anything below that of a press.
    if (result == AckWire::Result::done && code < pressed) {
        return {};
    }
    if (result != AckWire::Result::done || (code & fixed_bits) != fixed_value) {
        return bad_scan(result);
    }
    const unsigned ki = code >> 3 & 7;
    const unsigned ki1 = (code & 3) * ki_pins + 1;
    return {.keys = ki == ki1_and_ki2 ? key_bit(ki1) | key_bit(ki1 + 1) : key_bit(ki1 + ki)};
}

}  // namespace aipled
