#include "ports/waveform.hpp"

#include <bit>

namespace aipled {

using namespace std::chrono_literals;

Nanos play_uart(std::span<const std::uint8_t> bytes, Nanos start, EdgeSink& sink) {
    std::int64_t bits = 0;
    const auto time = [&] { return start + Nanos(1s) * bits / Serial::baud; };
    const auto play = [&](bool level) {
        sink.edge(serial_tx_line, level, time());
        ++bits;
    };
    for (const std::uint8_t byte : bytes) {
        play(false);
        for (unsigned bit = 0; bit < 8; ++bit) {
            play((byte >> bit & 1) != 0);
        }
        play(std::popcount(byte) % 2 == 0);
        play(true);
    }
    return time();
}

Nanos play_spi(std::span<const std::uint8_t> bytes, const SpiSetup& setup, Nanos start,
               EdgeSink& sink) {
    const Nanos half = (Nanos(500ms) + Nanos(setup.hertz - 1)) / setup.hertz;
    Nanos time = start;
    sink.edge(spi_select_line, false, time);
    time += half;
    for (const std::uint8_t byte : bytes) {
        for (int bit = 7; bit >= 0; --bit) {
            sink.edge(spi_clock_line, false, time);
            sink.edge(spi_data_line, (byte >> bit & 1) != 0, time);
            sink.edge(spi_clock_line, true, time + half);
            time += 2 * half;
        }
    }
    sink.edge(spi_clock_line, setup.clock_idles_high, time);
    time += 1us;
    sink.edge(spi_select_line, true, time);
    return time;
}

}  // namespace aipled
