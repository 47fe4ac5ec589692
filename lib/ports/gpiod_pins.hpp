#pragma once

#include "ports/devices.hpp"
#include "ports/gpio_controller.hpp"

namespace aipled {

/// Lines that are claimed and moved through the kernel.
class GpiodPins : public Pins {
public:
    GpiodPins(std::unique_ptr<GpioController> controller, std::span<const LineRequest> requests);
    ~GpiodPins() override;

    int error() const override { return error_; }
    Nanos write(LineMask lines, LineMask levels) override;
    bool read(Line line) override;
    void listen(Line line) override;
    Nanos drive(Line line, bool level) override;

protected:
    /// Notes new levels, and returns the outputs that must move to have them.
    LineMask take_changes(LineMask lines, LineMask levels);
    unsigned offset_of(Line line) const { return offsets_[line]; }

private:
    int note(int result);

    std::unique_ptr<GpioController> controller_;
    std::vector<unsigned> offsets_;
    std::vector<std::unique_ptr<GpioLine>> lines_;
    LineMask outputs_ = 0;
    LineMask idle_ = 0;
    LineMask levels_ = 0;
    int error_ = 0;
};

}  // namespace aipled
