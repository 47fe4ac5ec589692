#include "chips/aip1616.hpp"

#include <algorithm>

#include "chips/runs.hpp"

namespace aipled {
namespace {

constexpr std::uint8_t display_mode = 0x00;
constexpr std::uint8_t display_off = 0x80;
constexpr std::uint8_t display_on = 0x88;
constexpr std::uint8_t set_address = 0xC0;

constexpr std::size_t grids = 4;
constexpr unsigned duty_steps = 8;

// The mode command blanks the display until the next one, 11 clock periods later. Any slower than
// this, repeating it would show.
constexpr double slowest_unseen_khz = 15;

}  // namespace

Trouble Aip1616::show(const Image& image, unsigned brightness) {
    const bool restoring = !held_;
    if (restoring) {
        set_address_mode(AddressMode::auto_increment);
    }

    // Each GRID owns two bytes of RAM, and only the first is wired. A new address costs as much as
    // the unwired byte, so neighbours share a run, and fixed addressing would save nothing.
    std::array<std::uint8_t, 2 * grids> ram{};
    for (std::size_t grid = 0; grid < grids; ++grid) {
        ram[2 * grid] = image[grid];
    }
    Changes(held_, image, grids)
        .write_cheapest([](std::size_t count) { return 16 * count; },
                        [&](Run run) {
                            write(2 * run.first,
                                  std::span(ram).subspan(2 * run.first, 2 * run.count - 1));
                        });
    held_ = image;

    // The port may be far slower than the config allows. Being pre-empted once says nothing of it.
    fastest_khz_ = std::max(fastest_khz_, wire_->khz());
    // The compatible TM1616 stays dark after power-up until it has had the mode.
    if (restoring && (fastest_khz_ >= slowest_unseen_khz || !mode_sent_)) {
        set_display_mode();
    }
    if (restoring || brightness != brightness_) {
        control_display(brightness);
    }
    return Trouble::none;
}

void Aip1616::distrust() {
    held_.reset();
}

void Aip1616::set_display_mode() {
    wire_->send_lsb_first(display_mode);
    mode_sent_ = true;
}

void Aip1616::set_address_mode(AddressMode mode) {
    wire_->send_lsb_first(static_cast<std::uint8_t>(mode));
}

void Aip1616::write(unsigned address, std::span<const std::uint8_t> ram) {
    wire_->send_lsb_first(set_address | address, ram);
}

void Aip1616::control_display(unsigned brightness) {
    wire_->send_lsb_first(brightness == 0 ? display_off
                                          : display_on | step_of(brightness, duty_steps));
    brightness_ = brightness;
}

}  // namespace aipled
