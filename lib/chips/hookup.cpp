#include "chips/hookup.hpp"

#include <stdexcept>

#include "chips/aip1616.hpp"
#include "chips/aip1632c.hpp"
#include "chips/aip1651.hpp"
#include "chips/aip1652.hpp"
#include "chips/aip33092.hpp"
#include "wire/spi_shift_wire.hpp"

namespace aipled {
namespace {

std::unique_ptr<ShiftWire> shift_wire(const Hookup& hookup, const ShiftTiming& timing,
                                      std::optional<Line> read_clock = std::nullopt) {
    if (auto* spi = dynamic_cast<Spi*>(&hookup.port)) {
        return std::make_unique<SpiShiftWire>(*spi, hookup.clock);
    }
    const ShiftLines lines{hookup.lines[clock_pin].value(), hookup.lines[data_pin].value(),
                           hookup.lines[select_pin], read_clock};
    return std::make_unique<GpioShiftWire>(dynamic_cast<Pins&>(hookup.port), hookup.clock, lines,
                                           timing, hookup.khz);
}

std::unique_ptr<UartWire> uart_wire(const Hookup& hookup) {
    if (auto* serial = dynamic_cast<Serial*>(&hookup.port)) {
        return std::make_unique<SerialUartWire>(*serial, hookup.clock);
    }
    return std::make_unique<GpioUartWire>(dynamic_cast<Pins&>(hookup.port), hookup.clock,
                                          hookup.lines[data_pin].value());
}

}  // namespace

std::unique_ptr<Driver> make_driver(Chip chip, const ChipOptions& options, const Hookup& hookup) {
    const PinLines& lines = hookup.lines;
    switch (chip) {
        case Chip::aip1616:
            return std::make_unique<Aip1616>(shift_wire(hookup, Aip1616::timing));
        case Chip::aip1651:
            return std::make_unique<Aip1651>(AckWire(dynamic_cast<Pins&>(hookup.port), hookup.clock,
                                                     lines[clock_pin].value(),
                                                     lines[data_pin].value(), hookup.khz));
        case Chip::aip1652:
            return std::make_unique<Aip1652>(uart_wire(hookup), options);
        case Chip::aip1632c:
            return std::make_unique<Aip1632c>(
                shift_wire(hookup, Aip1632c::timing, lines[read_clock_pin]), options);
        case Chip::aip33092:
            return std::make_unique<Aip33092>(
                shift_wire(hookup, Aip33092::timing, lines[clock_pin]), options, hookup.lit);
    }
    throw std::logic_error("a chip has no driver");
}

}  // namespace aipled
