#include "sim/board.hpp"

#include "sim/host_ports.hpp"

namespace aipled::sim {

struct Board::Circuit : SharedWiring {
    using SharedWiring::SharedWiring;
};

Board::Board(Clock& clock, std::span<const LineSetup> lines, EdgeSink* trace)
    : circuit_(std::make_unique<Circuit>(clock, lines, trace)) {}

Board::~Board() = default;

std::size_t Board::fit(Chip chip, const std::array<std::optional<Line>, pin_count>& lines,
                       unsigned address) {
    return circuit_->access()->fit(chip, lines, address);
}

std::unique_ptr<Pins> Board::open_pins() {
    return open_host_pins(*circuit_);
}

std::unique_ptr<Serial> Board::open_serial() {
    return open_host_serial(*circuit_);
}

std::unique_ptr<Spi> Board::open_spi(const SpiSetup& setup) {
    return open_host_spi(*circuit_, setup);
}

void Board::set_quirks(std::size_t chip, const Quirks& quirks) {
    circuit_->access()->quirks(chip) = quirks;
}

View Board::view(std::size_t chip) {
    return circuit_->access()->view(chip);
}

void Board::inject(std::size_t chip, Fault fault, unsigned amount) {
    circuit_->access()->inject(chip, fault, amount);
}

std::optional<Nanos> Board::press(std::size_t chip, unsigned key, Nanos hold, Nanos bounce) {
    const auto wiring = circuit_->access();
    return wiring->keys(chip).add(key, hold, bounce, wiring.time());
}

}  // namespace aipled::sim
