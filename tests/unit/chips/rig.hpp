#pragma once

#include <algorithm>

#include "chips/hookup.hpp"
#include "chips/list.hpp"
#include "sim/board.hpp"
#include "virtual_clock.hpp"
#include "wiretap.hpp"

namespace aipled {

enum class Via { gpio, gpio_with_rd, serial, spi };

/// One driver on one simulated chip, in virtual time, with a wiretap between them.
template <typename AnyClock = VirtualClock>
struct BasicRig {
    BasicRig(Chip which, const ChipOptions& how, Via via = Via::gpio, unsigned speed = 1000)
        : chip(which),
          options(how),
          khz(std::min(speed, spec_of(which).most_khz)),
          tap(which != Chip::aip33092) {
        std::vector<LineSetup> setups;
        for (unsigned pin = 0; pin < pin_count; ++pin) {
            const PinSpec& spec = spec_of(chip).pins[pin];
            if (!spec.name.empty() && (!spec.optional || via == Via::gpio_with_rd)) {
                lines[pin] = setups.size();
                setups.push_back(spec.setup);
            }
        }
        if (via == Via::spi) {
            // Mode 0, as the engine plans it.
            setups.resize(3);
            setups[0].idle_high = false;
        }
        board = std::make_unique<sim::Board>(clock, setups, &tap);
        board->fit(chip, lines, options.address);
        if (via == Via::spi) {
            port = board->open_spi({setups[0].idle_high, khz * 1000});
        } else if (via == Via::serial) {
            port = board->open_serial();
        } else {
            port = board->open_pins();
        }
        driver = make_driver(chip, options, {clock, *port, lines, khz});
    }

    /// As after a crash of the daemon.
    void restart() {
        driver.reset();
        port.reset();
        port = board->open_pins();
        driver = make_driver(chip, options, {clock, *port, lines, khz});
    }

    Trouble show(const Image& image, unsigned brightness = 100) const {
        const Trouble trouble = driver->show(image, brightness);
        driver->latch();
        return trouble;
    }

    Trouble refresh(const Image& image, unsigned brightness = 100) const {
        driver->distrust();
        return show(image, brightness);
    }

    /// Shows a first picture, and forgets what that put on the wire.
    void start(const Image& image = {}) {
        show(image);
        tap.bits();
    }

    sim::View view() const { return board->view(0); }
    void inject(sim::Fault fault, unsigned amount = 0) const { board->inject(0, fault, amount); }

    template <typename Concrete>
    Concrete& as() const {
        return dynamic_cast<Concrete&>(*driver);
    }

    Chip chip;
    ChipOptions options;
    unsigned khz;
    AnyClock clock;
    Wiretap tap;
    PinLines lines;
    std::unique_ptr<sim::Board> board;
    std::unique_ptr<Port> port;
    std::unique_ptr<Driver> driver;
};

using Rig = BasicRig<>;

inline constexpr Image digits_1234{0x06, 0x5B, 0x4F, 0x66};

}  // namespace aipled
