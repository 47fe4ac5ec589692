#include <linux/spi/spidev.h>
#include <sys/ioctl.h>

#include <utility>

#include "device.hpp"
#include "ports/waveform.hpp"

namespace aipled::standin {
namespace {

/// Puts a waveform on a chip's pins, with no two edges closer than planned.
class Player final : public EdgeSink {
public:
    Player(Pins& pins, bool clock_idles_high) : pins_(pins), clock_idles_high_(clock_idles_high) {}

    void edge(Line line, bool level, Nanos time) override {
        real_clock().wait_until(written_ + time - std::exchange(planned_, time));
        written_ = pins_.set(line, level);
        // As in spi-dw and spi-gpio, the mode takes effect only once the chip is selected.
        if (line == spi_select_line && !level) {
            pause();
            written_ = pins_.set(spi_clock_line, clock_idles_high_);
        }
    }

    void pause() const { real_clock().wait_until(written_ + std::chrono::microseconds(1)); }

private:
    Pins& pins_;
    bool clock_idles_high_;
    Nanos planned_{};
    Nanos written_{};
};

class Spidev final : public Device, public OpenFile {
public:
    Spidev(const std::string& node_file, NodeSpec node_spec)
        : Device(node_file, std::move(node_spec)) {
        for (const auto& [chip_name, board] : boards) {
            chips_.push_back(board->open_pins());
            chips_.back()->set(spi_clock_line, false);
        }
    }

    int open(int flags) override { return hand_out(flags, {shared_from_this(), this}); }

    int ioctl(unsigned request, void* argument) override {
        const std::lock_guard lock(mutex);
        if (pulled()) {
            return -ESHUTDOWN;
        }
        auto* const mode = static_cast<std::uint8_t*>(argument);
        auto* const hertz = static_cast<std::uint32_t*>(argument);
        switch (request) {
            case SPI_IOC_RD_MODE:
                *mode = state.spi_mode;
                return 0;
            case SPI_IOC_WR_MODE:
                // A Pi's controller cannot send LSB first.
                if ((*mode & SPI_LSB_FIRST) != 0 ||
                    (*mode == SPI_MODE_3 && spec.quirks.contains("no-mode-3"))) {
                    return -EINVAL;
                }
                state.spi_mode = *mode;
                return 0;
            case SPI_IOC_RD_MAX_SPEED_HZ:
                *hertz = hertz_;
                return 0;
            case SPI_IOC_WR_MAX_SPEED_HZ:
                hertz_ = spec.quirks.contains("fast") ? hertz_ : *hertz;
                return 0;
            case SPI_IOC_MESSAGE(1):
                return transfer(*static_cast<spi_ioc_transfer*>(argument));
            default:
                return -ENOTTY;
        }
    }

private:
    int transfer(const spi_ioc_transfer& message) {
        constexpr unsigned buffer_size = 4096;
        if (message.len > buffer_size) {
            return -EMSGSIZE;
        }
        // The simulated controller can only do as `Spi` promises.
        if (message.bits_per_word != 8 || message.delay_usecs < 1 || message.cs_change != 0) {
            return -EINVAL;
        }
        if (message.rx_buf != 0 && spec.quirks.contains("half-duplex")) {
            return -EINVAL;
        }
        state.spi_hertz = message.speed_hz != 0 ? message.speed_hz : hertz_;
        const SpiSetup setup{state.spi_mode == SPI_MODE_3, state.spi_hertz};
        const bool cut = message.rx_buf == 0 && spec.quirks.contains("cuts-short");
        // NOLINTNEXTLINE(performance-no-int-to-ptr): the kernel's interface has it so.
        const std::span bytes(reinterpret_cast<const std::uint8_t*>(message.tx_buf),
                              message.len - (cut ? 1 : 0));
        state.sent.insert(state.sent.end(), bytes.begin(), bytes.end());
        for (const auto& pins : chips_) {
            if (spec.quirks.contains("mode-0-neighbour") ||
                spec.quirks.contains("mode-3-neighbour")) {
                pins->set(spi_clock_line, spec.quirks.contains("mode-3-neighbour"));
            }
            Player player(*pins, setup.clock_idles_high);
            play_spi(bytes, setup, Nanos{}, player);
            player.pause();
        }
        return static_cast<int>(message.len);
    }

    /// The default in a Pi's device tree.
    std::uint32_t hertz_ = 125'000'000;
    std::vector<std::unique_ptr<Pins>> chips_;
};

}  // namespace

std::shared_ptr<Device> make_spidev(const std::string& file, NodeSpec spec) {
    return std::make_shared<Spidev>(file, std::move(spec));
}

}  // namespace aipled::standin
