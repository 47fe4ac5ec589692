#include <linux/spi/spidev.h>
#include <sys/ioctl.h>

#include "device.hpp"

namespace aipled::standin {
namespace {

class Spidev final : public Device, public OpenFile {
public:
    using Device::Device;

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
        state.spi_hertz = message.speed_hz != 0 ? message.speed_hz : hertz_;
        use({state.spi_mode == SPI_MODE_3, state.spi_hertz});
        // NOLINTNEXTLINE(performance-no-int-to-ptr): the kernel's interface has it so.
        const std::span bytes(reinterpret_cast<const std::uint8_t*>(message.tx_buf), message.len);
        state.sent.insert(state.sent.end(), bytes.begin(), bytes.end());
        for (const auto& port : ports_) {
            port->transfer(bytes);
        }
        return static_cast<int>(message.len);
    }

    void use(const SpiSetup& setup) {
        if (std::exchange(setup_, setup) != setup) {
            ports_.clear();
            for (const auto& [chip_name, board] : boards) {
                ports_.push_back(board->open_spi(setup));
            }
        }
    }

    /// The default in a Pi's device tree.
    std::uint32_t hertz_ = 125'000'000;
    SpiSetup setup_;
    std::vector<std::unique_ptr<Spi>> ports_;
};

}  // namespace

std::shared_ptr<Device> make_spidev(const std::string& file, NodeSpec spec) {
    return std::make_shared<Spidev>(file, std::move(spec));
}

}  // namespace aipled::standin
