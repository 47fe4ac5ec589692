#include <fcntl.h>
#include <fmt/core.h>
#include <linux/spi/spidev.h>
#include <sys/ioctl.h>

#include <array>
#include <cerrno>
#include <utility>

#include "ports/board_advice.hpp"
#include "ports/device_node.hpp"
#include "ports/device_tree.hpp"
#include "system/descriptor.hpp"
#include "text/printable.hpp"

namespace aipled {
namespace {

constexpr std::string_view if_no_spi =
    "turn SPI on with dtparam=spi=on in config.txt, and set device to a node such as "
    "/dev/spidev0.0";

class SpidevPort final : public Spi {
public:
    SpidevPort(const std::string& device, const SpiSetup& setup)
        : node_(open(device.c_str(), O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC)) {
        std::uint8_t mode = 0;
        if (!node_ || ioctl(node_.get(), SPI_IOC_RD_MODE, &mode) != 0) {
            throw device_error(device, errno, if_no_spi);
        }
        const std::uint8_t wanted = setup.clock_idles_high ? SPI_MODE_3 : SPI_MODE_0;
        const std::uint32_t ceiling = setup.hertz;
        const bool answered = ioctl(node_.get(), SPI_IOC_WR_MODE, &wanted) == 0 &&
                              ioctl(node_.get(), SPI_IOC_WR_MAX_SPEED_HZ, &ceiling) == 0 &&
                              ioctl(node_.get(), SPI_IOC_RD_MODE, &mode) == 0 &&
                              ioctl(node_.get(), SPI_IOC_RD_MAX_SPEED_HZ, &hertz_) == 0;
        // Some kernels report SPI_CS_HIGH for any chip select on a GPIO, whatever its polarity.
        // A speed of 0 would mean the controller's fastest.
        if (!answered || (mode & ~SPI_CS_HIGH) != wanted || hertz_ == 0 || hertz_ > ceiling) {
            throw PortError(fmt::format(
                "{} did not take SPI mode {} at {} kHz or less; change speed-khz, use another SPI "
                "controller, or use port = \"gpiod\"",
                printable(device), wanted, ceiling / 1000));
        }
    }

    int error() const override { return error_; }

    void transfer(std::span<const std::uint8_t> bytes) override {
        if (error_ != 0 || bytes.empty()) {
            return;
        }
        if (bytes.size() > heard_.size()) {
            error_ = EMSGSIZE;
            return;
        }
        int sent = send(bytes);
        // The kernel refuses a half-duplex controller two buffers, before the first clock.
        if (sent < 0 && errno == EINVAL && std::exchange(full_duplex_, false)) {
            sent = send(bytes);
        }
        if (sent != static_cast<int>(bytes.size())) {
            error_ = sent < 0 ? errno : EIO;
        }
    }

private:
    int send(std::span<const std::uint8_t> bytes) {
        // Other programs can change the node's speed and word size, but not a transfer's own.
        spi_ioc_transfer message{};
        message.tx_buf = reinterpret_cast<std::uintptr_t>(bytes.data());
        // With nothing to receive, some kernels of a Pi 5 end a transfer before its last bits.
        message.rx_buf = full_duplex_ ? reinterpret_cast<std::uintptr_t>(heard_.data()) : 0;
        message.len = bytes.size();
        message.speed_hz = hertz_;
        message.bits_per_word = 8;
        message.delay_usecs = 1;
        return ioctl(node_.get(), SPI_IOC_MESSAGE(1), &message);
    }

    Descriptor node_;
    std::uint32_t hertz_ = 0;
    /// As large as the kernel's own buffer.
    std::array<std::uint8_t, 4096> heard_{};
    bool full_duplex_ = true;
    int error_ = 0;
};

}  // namespace

std::unique_ptr<Spi> open_spidev(const std::string& device, const SpiSetup& setup) {
    if (is_boot_eeprom(std::filesystem::path(real_path(device)).filename())) {
        throw PortError(fmt::format("{} is the Pi 5's boot EEPROM; {}", printable(device),
                                    advice::boot_eeprom));
    }
    return std::make_unique<SpidevPort>(device, setup);
}

}  // namespace aipled
