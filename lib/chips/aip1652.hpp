#pragma once

#include <memory>
#include <optional>

#include "chips/driver.hpp"
#include "wire/uart_wire.hpp"

namespace aipled {

/// 5 digits of 8 segments, or 6 of 7, on one wire.
class Aip1652 final : public Driver {
public:
    Aip1652(std::unique_ptr<UartWire> wire, const ChipOptions& options)
        : wire_(std::move(wire)), grids_(options.grids) {}

    Trouble show(const Image& image, unsigned brightness) override;
    void distrust() override;
    double khz() const override { return Serial::baud / 1000.0; }

private:
    bool write_grids(std::span<const std::uint8_t> segments);
    bool configure(unsigned brightness);
    bool send(std::span<const std::uint8_t> command);

    std::unique_ptr<UartWire> wire_;
    std::size_t grids_;
    std::optional<Image> held_;
    unsigned brightness_ = 0;
};

}  // namespace aipled
