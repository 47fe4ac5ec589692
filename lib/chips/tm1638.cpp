#include "chips/tm1638.hpp"

#include <utility>

#include "chips/key_set.hpp"
#include "chips/runs.hpp"

namespace aipled {
namespace {

constexpr std::uint8_t write_auto_increment = 0x40;
constexpr std::uint8_t read_keys = 0x42;
constexpr std::uint8_t display_off = 0x80;
constexpr std::uint8_t display_on = 0x88;
constexpr std::uint8_t set_address = 0xC0;

constexpr std::size_t addresses = 16;
constexpr unsigned duty_steps = 8;
constexpr unsigned ks_pins = 8;
constexpr unsigned k_pins = 3;

}  // namespace

Trouble Tm1638::show(const Image& image, unsigned brightness) {
    Changes(held_, image, addresses)
        .write_cheapest([](std::size_t count) { return 8 + 8 * count; },
                        [&](Run run) {
                            if (!std::exchange(writing_, true)) {
                                wire_->send_lsb_first(write_auto_increment);
                            }
                            wire_->send_lsb_first(set_address | run.first,
                                                  std::span(image).subspan(run.first, run.count));
                        });
    if (!held_ || brightness != brightness_) {
        wire_->send_lsb_first(brightness == 0 ? display_off
                                              : display_on | step_of(brightness, duty_steps));
    }
    held_ = image;
    brightness_ = brightness;
    return Trouble::none;
}

void Tm1638::distrust() {
    held_.reset();
    writing_ = false;
}

KeyScan Tm1638::scan_keys() {
    if (!wire_->can_read()) {
        return {};
    }
    writing_ = false;
    wire_->begin();
    wire_->put_reversed(read_keys, 8);
    // Each KS has four bits: K3, K2, K1 and a spare one, which the chip holds low.
    KeySet keys = 0;
    bool answered = true;
    for (unsigned ks = 1; ks <= ks_pins; ++ks) {
        for (unsigned k = k_pins; k > 0; --k) {
            keys |= wire_->get(1) != 0 ? key_bit((k - 1) * ks_pins + ks) : 0;
        }
        answered = wire_->get(1) == 0 && answered;
    }
    wire_->end();
    if (!answered) {
        // The chip may have taken the garbled command for another.
        distrust();
        return {.trouble = Trouble::bad_keys};
    }
    return {.keys = keys};
}

}  // namespace aipled
