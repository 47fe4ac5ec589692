#include <fcntl.h>
#include <fmt/core.h>
#include <libserialport.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <termios.h>

#include <algorithm>
#include <cerrno>

#include "ports/device_node.hpp"
#include "system/descriptor.hpp"
#include "system/handle.hpp"
#include "text/printable.hpp"

namespace aipled {
namespace {

using namespace std::chrono_literals;

constexpr std::string_view if_no_uart =
    "plug the adapter in, or turn the Pi's UART on in config.txt (raspi-config can)";

constexpr std::size_t bits_a_byte = 11;
// The kernel waits for a busy transmitter in whole scheduler ticks, so it is asked only when the
// bytes should be out, with this much allowed for a late start and a slow baud clock.
constexpr std::size_t spare_bits = 2;
// A USB adapter gets the bytes up to a bus frame later, and may not report its own buffer.
constexpr Nanos usb_lag = 2ms;
constexpr Nanos longest_stall = 500ms;

constexpr Nanos time_of(std::size_t bits) {
    return Nanos(1s) * static_cast<std::int64_t>(bits) / Serial::baud;
}

void close_port(sp_port* port) {
    sp_close(port);
    sp_free_port(port);
}
using PortHandle = Handle<sp_port, close_port>;

/// Opens nothing, so that a path to some other kind of device is refused untouched.
PortHandle find_port(const std::string& device) {
    if (access(device.c_str(), F_OK) != 0) {
        throw device_error(device, errno, if_no_uart);
    }
    sp_port* port = nullptr;
    if (sp_get_port_by_name(real_path(device).c_str(), &port) != SP_OK) {
        throw PortError(fmt::format(
            "{} is not a serial port; set device to a UART such as /dev/ttyAMA0 or /dev/ttyUSB0",
            printable(device)));
    }
    return PortHandle(port);
}

/// sp_open changes the port's settings, so this first makes sure that nobody has it. The lock does
/// not stay on this descriptor, as libserialport 0.1.2 takes one on its own.
Descriptor open_free_port(const std::string& device, const std::string& node) {
    Descriptor port(open(node.c_str(), O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC));
    if (!port && errno != EBUSY) {
        throw device_error(device, errno, if_no_uart);
    }
    // TIOCEXCL does not stop root from opening a port, so root has to ask.
    int exclusive = 0;
    if (!port || (ioctl(port.get(), TIOCGEXCL, &exclusive) == 0 && exclusive != 0) ||
        flock(port.get(), LOCK_EX | LOCK_NB) != 0 || flock(port.get(), LOCK_UN) != 0) {
        throw PortError(
            fmt::format("{} is in use by {}; stop that program or choose another device",
                        printable(device), holder_of(node)));
    }
    return port;
}

/// libserialport 0.1.1 looks for CRTSCTS among the input flags, and so cannot turn it off.
bool clear_hardware_flow_control(int fd) {
    termios settings{};
    if (tcgetattr(fd, &settings) != 0) {
        return false;
    }
    settings.c_cflag &= ~CRTSCTS;
    return tcsetattr(fd, TCSANOW, &settings) == 0;
}

/// Clears the exclusive flag, which would stay for as long as anyone else has the port open.
struct Claim {
    ~Claim() { ioctl(port.get(), TIOCNXCL); }

    Descriptor port;
};

class SerialPort final : public Serial {
public:
    explicit SerialPort(const std::string& device)
        : port_(find_port(device)),
          claim_{open_free_port(device, sp_get_port_name(port_.get()))},
          lag_(sp_get_port_transport(port_.get()) == SP_TRANSPORT_USB ? usb_lag : 0ns) {
        int fd = -1;
        if (!clear_hardware_flow_control(claim_.port.get()) ||
            sp_open(port_.get(), SP_MODE_WRITE) != SP_OK ||
            sp_get_port_handle(port_.get(), &fd) != SP_OK || fcntl(fd, F_SETFD, FD_CLOEXEC) != 0 ||
            flock(fd, LOCK_EX | LOCK_NB) != 0 || ioctl(fd, TIOCEXCL) != 0) {
            throw device_error(device, errno, if_no_uart);
        }
        configure(device);
    }

    ~SerialPort() override {
        if (error_ != 0) {
            // Closing would wait 30 s for bytes that cannot leave.
            sp_flush(port_.get(), SP_BUF_OUTPUT);
        }
    }

    int error() const override { return error_; }

    void write(std::span<const std::uint8_t> bytes) override {
        if (error_ != 0 || bytes.empty()) {
            return;
        }
        // Commands are a few bytes and each is drained, so a queue without room has stalled.
        const int written = note(sp_nonblocking_write(port_.get(), bytes.data(), bytes.size()));
        if (written >= 0 && static_cast<std::size_t>(written) != bytes.size()) {
            error_ = EAGAIN;
        }
        end_ = std::max(end_, clock_.now()) + time_of(bytes.size() * bits_a_byte);
    }

    Nanos drain() override {
        if (error_ == 0) {
            clock_.wait_until(end_ + time_of(spare_bits));
            wait_for_empty_queue();
        }
        if (error_ == 0) {
            note(sp_drain(port_.get()));
        }
        return clock_.now() + lag_;
    }

private:
    void configure(const std::string& device) {
        // A driver drops what it cannot do, with or without an error, so only reading back tells.
        sp_set_baudrate(port_.get(), baud);
        sp_set_bits(port_.get(), 8);
        sp_set_stopbits(port_.get(), 1);
        sp_set_xon_xoff(port_.get(), SP_XONXOFF_DISABLED);
        sp_set_parity(port_.get(), SP_PARITY_ODD);

        termios settings{};
        if (tcgetattr(claim_.port.get(), &settings) != 0) {
            throw device_error(device, errno, if_no_uart);
        }
        if ((settings.c_cflag & (PARENB | PARODD | CMSPAR)) != (PARENB | PARODD)) {
            throw PortError(fmt::format(
                "{} cannot send the parity bit that the AiP1652 needs; a Pi's mini UART has none. "
                "Put the PL011 on the header with dtoverlay=disable-bt in config.txt, or replace "
                "device with sda = a free GPIO line, such as 25 (14 is the UART's)",
                printable(device)));
        }
        if (cfgetospeed(&settings) != B19200 ||
            (settings.c_cflag & (CSIZE | CSTOPB | CRTSCTS)) != CS8 ||
            (settings.c_iflag & (IXON | IXOFF)) != 0 || (settings.c_oflag & OPOST) != 0) {
            throw PortError(fmt::format(
                "{} did not take 19200 baud, 8 bits, 1 stop bit and no flow control; use another "
                "UART, or replace device with sda = a free GPIO line",
                printable(device)));
        }
    }

    /// sp_drain has no time limit, so it is left only the transmitter to wait for.
    void wait_for_empty_queue() {
        const Nanos limit = clock_.now() + longest_stall;
        for (Nanos asked = clock_.now(); note(sp_output_waiting(port_.get())) > 0;
             asked = clock_.now()) {
            if (asked > limit) {
                error_ = ETIMEDOUT;
                return;
            }
            clock_.wait_until(asked + time_of(bits_a_byte));
        }
    }

    int note(int result) {
        if (result < 0) {
            error_ = result == SP_ERR_FAIL ? sp_last_error_code() : EINVAL;
        }
        return result;
    }

    Clock& clock_ = real_clock();
    PortHandle port_;
    Claim claim_;
    Nanos lag_;
    Nanos end_{};
    int error_ = 0;
};

}  // namespace

std::unique_ptr<Serial> open_serial(const std::string& device) {
    return std::make_unique<SerialPort>(device);
}

}  // namespace aipled
