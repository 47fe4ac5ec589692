#include "chips/tm1640.hpp"

#include "chips/runs.hpp"

namespace aipled {
namespace {

constexpr std::uint8_t write_auto_increment = 0x40;
constexpr std::uint8_t display_off = 0x80;
constexpr std::uint8_t display_on = 0x88;
constexpr std::uint8_t set_address = 0xC0;

constexpr std::size_t grids = 16;
constexpr unsigned duty_steps = 8;

}  // namespace

Trouble Tm1640::show(const Image& image, unsigned brightness) {
    // The datasheet shows no run without its data command. Each stop takes a clock.
    const auto clocks = [](std::size_t count) { return 9 + 9 + 8 * count; };
    Changes(held_, image, grids).write_cheapest(clocks, [&](Run run) {
        wire_->send_lsb_first(write_auto_increment);
        wire_->send_lsb_first(set_address | run.first,
                              std::span(image).subspan(run.first, run.count));
    });
    if (!held_ || brightness != brightness_) {
        const unsigned control =
            brightness == 0 ? display_off : display_on | step_of(brightness, duty_steps);
        wire_->send_lsb_first(control);
    }
    held_ = image;
    brightness_ = brightness;
    return Trouble::none;
}

}  // namespace aipled
