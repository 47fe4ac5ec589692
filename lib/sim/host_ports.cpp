#include "sim/host_ports.hpp"

#include <algorithm>
#include <cerrno>

#include "ports/waveform.hpp"

namespace aipled::sim {
namespace {

using namespace std::chrono_literals;

// No system call is quicker, so a real chip select stays high this long between two transfers.
constexpr Nanos spi_turnaround = 1us;

template <class Interface>
class HostPort : public Interface {
public:
    explicit HostPort(SharedWiring& shared) : shared_(shared) { shared.access()->restart_host(); }
    // Gives the trace an edge that was still on its way.
    ~HostPort() override { shared_.access(); }

    int error() const override { return shared_.host_crashed() ? EPIPE : 0; }

protected:
    SharedWiring& shared_;
};

class HostPins final : public HostPort<Pins> {
public:
    using HostPort::HostPort;

    Nanos write(LineMask lines, LineMask levels) override {
        const auto wiring = shared_.access();
        if (error() == 0) {
            wiring->write(lines, levels);
        }
        return wiring.time();
    }

    bool read(Line line) override { return shared_.access()->level(line); }

    void listen(Line line) override {
        const auto wiring = shared_.access();
        if (error() == 0) {
            wiring->listen(line);
        }
    }

    Nanos drive(Line line, bool level) override {
        const auto wiring = shared_.access();
        if (error() == 0) {
            wiring->drive(line, level);
        }
        return wiring.time();
    }
};

/// Puts a controller's waveform on the lines, up to the edge at which the host crashes.
class Player final : public EdgeSink {
public:
    explicit Player(SharedWiring& shared) : wiring_(shared) {}

    Nanos now() const { return wiring_.time(); }

    void edge(Line line, bool level, Nanos time) override {
        if (!wiring_->host_crashed()) {
            wiring_->advance(time);
            wiring_->write(mask_of(line), level ? mask_of(line) : 0);
        }
    }

private:
    SharedWiring::Access wiring_;
};

class HostSerial final : public HostPort<Serial> {
public:
    using HostPort::HostPort;

    void write(std::span<const std::uint8_t> bytes) override {
        Player player(shared_);
        end_ = play_uart(bytes, std::max(player.now(), end_), player);
    }

    Nanos drain() override {
        if (error() != 0) {
            return shared_.clock().now();
        }
        shared_.clock().wait_until(end_);
        return end_;
    }

private:
    Nanos end_{};
};

class HostSpi final : public HostPort<Spi> {
public:
    HostSpi(SharedWiring& shared, const SpiSetup& setup) : HostPort(shared), setup_(setup) {
        shared.access()->drive(spi_clock_line, setup.clock_idles_high);
    }

    void transfer(std::span<const std::uint8_t> bytes) override {
        play(bytes);
        if (error() == 0) {
            shared_.clock().wait_until(end_);
        }
    }

private:
    void play(std::span<const std::uint8_t> bytes) {
        Player player(shared_);
        end_ = play_spi(bytes, setup_, std::max(player.now(), end_ + spi_turnaround), player);
    }

    SpiSetup setup_;
    Nanos end_ = long_ago;
};

}  // namespace

std::unique_ptr<Pins> open_host_pins(SharedWiring& shared) {
    return std::make_unique<HostPins>(shared);
}

std::unique_ptr<Serial> open_host_serial(SharedWiring& shared) {
    return std::make_unique<HostSerial>(shared);
}

std::unique_ptr<Spi> open_host_spi(SharedWiring& shared, const SpiSetup& setup) {
    return std::make_unique<HostSpi>(shared, setup);
}

}  // namespace aipled::sim
