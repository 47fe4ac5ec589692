#pragma once

#include <cstdint>
#include <span>

#include "ports/clock.hpp"

namespace aipled {

/// A line's place in its port's list, not its GPIO number.
using Line = unsigned;
/// One bit a line.
using LineMask = std::uint64_t;
inline constexpr Line max_lines = 64;

constexpr LineMask mask_of(Line line) {
    return LineMask{1} << line;
}

enum class Drive { push_pull, open_drain };

/// How the host holds a line while nothing is sent.
struct LineSetup {
    Drive drive = Drive::push_pull;
    bool idle_high = true;

    bool operator==(const LineSetup&) const = default;
};

/// An open device. The real-time thread calls it, so no call allocates, logs or throws.
class Port {
public:
    virtual ~Port() = default;

    /// The errno of the first call that failed, or 0. Once it is set, calls do nothing and return
    /// at once; the port's owner closes it and opens it again.
    virtual int error() const = 0;
};

/// GPIO lines. They start as outputs at their idle level.
class Pins : public Port {
public:
    /// Sets `lines` to their bits in `levels`, in no particular order; a line that has its level
    /// already costs nothing. A high open-drain line is released. Returns a moment by which the
    /// edges were at the pins.
    virtual Nanos write(LineMask lines, LineMask levels) = 0;
    /// The level at the pin of an open-drain line, or of a line that listens.
    virtual bool read(Line line) = 0;
    /// Turns a push-pull line into an input, so that the chip can drive it.
    virtual void listen(Line line) = 0;
    /// Turns it into an output again. Returns as `write` does.
    virtual Nanos drive(Line line, bool level) = 0;
    /// Keeps the line's controller from dozing until shortly before `moment`, so that a write then
    /// is as quick as any. Most controllers never doze, and it returns at once.
    virtual void keep_awake(Line /*line*/, Nanos /*moment*/) {}

    /// How long the quickest of its writes has taken, where a write is a call that makes its edge
    /// at a fixed share of its time; else 0. Two edges are then one call apart with no wait at all.
    /// It is learnt from the first question on, so a wire that never asks has no write timed.
    virtual Nanos call_time() { return {}; }

    Nanos set(Line line, bool level) { return write(mask_of(line), level ? mask_of(line) : 0); }
};

/// A UART at 19200 baud with 8 data bits, odd parity and 1 stop bit.
class Serial : public Port {
public:
    static constexpr unsigned baud = 19200;

    /// Queues all the bytes at once, so that no gap comes between them.
    virtual void write(std::span<const std::uint8_t> bytes) = 0;
    /// Waits until the queue is empty. Returns a moment by which the last stop bit will have
    /// ended, which is in the future for an adapter that buffers out of the kernel's sight.
    virtual Nanos drain() = 0;
};

struct SpiSetup {
    /// Mode 3 if set, else mode 0: both latch on the rising edge.
    bool clock_idles_high = true;
    unsigned hertz = 0;

    bool operator==(const SpiSetup&) const = default;
};

/// An SPI device that only sends, MSB first.
class Spi : public Port {
public:
    /// Sends the bytes under one low chip select, which rises 1 µs or more after the last clock.
    /// Returns when it has risen.
    virtual void transfer(std::span<const std::uint8_t> bytes) = 0;
};

/// Where a UART's and an SPI device's pins stand in a trace and on a simulated board.
inline constexpr Line serial_tx_line = 0;
inline constexpr Line spi_clock_line = 0;
inline constexpr Line spi_data_line = 1;
inline constexpr Line spi_select_line = 2;

/// Hears the edges of one port in the order of their times. It may not block or allocate.
class EdgeSink {
public:
    virtual ~EdgeSink() = default;
    virtual void edge(Line line, bool level, Nanos time) = 0;
};

}  // namespace aipled
