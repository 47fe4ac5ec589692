#include "trace/traced_ports.hpp"

#include <bit>

#include "ports/waveform.hpp"

namespace aipled {
namespace {

template <typename Interface>
class Traced : public Interface {
public:
    Traced(std::unique_ptr<Interface> port, EdgeSink& sink) : port_(std::move(port)), sink_(sink) {}

    int error() const override { return port_->error(); }

protected:
    std::unique_ptr<Interface> port_;
    EdgeSink& sink_;
};

class TracedPins final : public Traced<Pins> {
public:
    using Traced::Traced;

    Nanos write(LineMask lines, LineMask levels) override {
        const Nanos time = port_->write(lines, levels);
        for (; lines != 0; lines &= lines - 1) {
            const auto line = static_cast<Line>(std::countr_zero(lines));
            sink_.edge(line, (levels & mask_of(line)) != 0, time);
        }
        return time;
    }

    bool read(Line line) override {
        const bool level = port_->read(line);
        sink_.edge(line, level, real_clock().now());
        return level;
    }

    void listen(Line line) override { port_->listen(line); }

    Nanos call_time() override { return port_->call_time(); }

    void keep_awake(Line line, Nanos moment) override { port_->keep_awake(line, moment); }

    Nanos drive(Line line, bool level) override {
        const Nanos time = port_->drive(line, level);
        sink_.edge(line, level, time);
        return time;
    }
};

class TracedSerial final : public Traced<Serial> {
public:
    using Traced::Traced;

    void write(std::span<const std::uint8_t> bytes) override {
        play_uart(bytes, real_clock().now(), sink_);
        port_->write(bytes);
    }

    Nanos drain() override { return port_->drain(); }
};

class TracedSpi final : public Traced<Spi> {
public:
    TracedSpi(std::unique_ptr<Spi> spi, const SpiSetup& setup, EdgeSink& sink)
        : Traced(std::move(spi), sink), setup_(setup) {}

    void transfer(std::span<const std::uint8_t> bytes) override {
        const Nanos end = play_spi(bytes, setup_, real_clock().now(), sink_);
        port_->transfer(bytes);
        // The next transfer's edges must come after these.
        real_clock().wait_until(end);
    }

private:
    SpiSetup setup_;
};

}  // namespace

std::unique_ptr<Pins> traced(std::unique_ptr<Pins> pins, EdgeSink* sink) {
    return sink != nullptr ? std::make_unique<TracedPins>(std::move(pins), *sink) : std::move(pins);
}

std::unique_ptr<Serial> traced(std::unique_ptr<Serial> serial, EdgeSink* sink) {
    return sink != nullptr ? std::make_unique<TracedSerial>(std::move(serial), *sink)
                           : std::move(serial);
}

std::unique_ptr<Spi> traced(std::unique_ptr<Spi> spi, const SpiSetup& setup, EdgeSink* sink) {
    return sink != nullptr ? std::make_unique<TracedSpi>(std::move(spi), setup, *sink)
                           : std::move(spi);
}

}  // namespace aipled
