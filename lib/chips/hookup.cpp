#include "chips/hookup.hpp"

#include "wire/gpio_shift_wire.hpp"
#include "wire/spi_shift_wire.hpp"
#include "wire/uart_wire.hpp"

namespace aipled {

std::unique_ptr<ShiftWire> shift_wire(const Hookup& hookup, const ShiftTiming& timing,
                                      std::optional<Line> read_clock) {
    if (auto* spi = dynamic_cast<Spi*>(&hookup.port)) {
        return std::make_unique<SpiShiftWire>(*spi, hookup.clock);
    }
    const ShiftLines lines{hookup.lines[clock_pin].value(), hookup.lines[data_pin].value(),
                           hookup.lines[select_pin], read_clock};
    return std::make_unique<GpioShiftWire>(dynamic_cast<Pins&>(hookup.port), hookup.clock, lines,
                                           timing, hookup.khz);
}

AckWire ack_wire(const Hookup& hookup, AckWire::Dialect dialect) {
    return {dynamic_cast<Pins&>(hookup.port), hookup.clock, hookup.lines[clock_pin].value(),
            hookup.lines[data_pin].value(),   hookup.khz,   dialect};
}

std::unique_ptr<UartWire> uart_wire(const Hookup& hookup) {
    if (auto* serial = dynamic_cast<Serial*>(&hookup.port)) {
        return std::make_unique<SerialUartWire>(*serial, hookup.clock);
    }
    return std::make_unique<GpioUartWire>(dynamic_cast<Pins&>(hookup.port), hookup.clock,
                                          hookup.lines[data_pin].value());
}

std::unique_ptr<Driver> make_driver(Chip chip, const ChipOptions& options, const Hookup& hookup) {
    return spec_of(chip).make_driver(options, hookup);
}

}  // namespace aipled
