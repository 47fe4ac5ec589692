#pragma once

#include "ports/devices.hpp"
#include "ports/gpio_controller.hpp"

namespace aipled {

using Controllers = std::vector<std::shared_ptr<GpioController>>;

/// Each line's controller; one that is spelt in two ways is still one object. Throws PortError.
Controllers controllers_of(std::span<const LineRequest> requests);

/// Lines that are claimed and moved through the kernel.
class GpiodPins : public Pins {
public:
    GpiodPins(Controllers controllers, std::span<const LineRequest> requests, Clock& clock);
    ~GpiodPins() override;

    int error() const override { return error_; }
    Nanos write(LineMask lines, LineMask levels) override;
    bool read(Line line) override;
    void listen(Line line) override;
    Nanos drive(Line line, bool level) override;
    void keep_awake(Line line, Nanos moment) override;
    Nanos call_time() override;

protected:
    /// Notes new levels, and returns the outputs that must move to have them.
    LineMask take_changes(LineMask lines, LineMask levels);
    unsigned offset_of(Line line) const { return offsets_[line]; }

private:
    /// A line's part in its request: one of two has a partner.
    struct Place {
        std::shared_ptr<GpioLines> request;
        Line first = 0;
        Line second = 0;
    };

    void claim(std::span<const LineRequest> requests);
    /// Sets all lines of `line`'s request, and returns them.
    LineMask move(Line line);
    void time_call(Nanos time);
    void find_offsets(std::span<const LineRequest> requests);
    /// Returns once what was done to `lines` has reached the pins.
    void flush(LineMask lines);
    int note(int result);

    Clock& clock_;
    Controllers controllers_;
    std::vector<unsigned> offsets_;
    std::vector<Place> places_;
    /// Lines whose controller is behind a link that buffers writes and dozes.
    LineMask posted_ = 0;
    LineMask outputs_ = 0;
    LineMask idle_ = 0;
    LineMask levels_ = 0;
    int error_ = 0;
    bool times_calls_ = false;
    Nanos quickest_ = Nanos::max();
    Nanos call_time_{};
    std::uint64_t writes_ = 0;
    unsigned timed_calls_ = 0;
};

}  // namespace aipled
