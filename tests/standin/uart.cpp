#include <sys/ioctl.h>

#include "machine.hpp"

namespace aipled::standin {
namespace {

class Uart final : public Device, public OpenFile {
public:
    Uart(const std::string& node_file, NodeSpec node_spec)
        : Device(node_file, std::move(node_spec)) {
        // As a terminal program might leave it: every setting is wrong.
        settings_.c_cflag = CS7 | CSTOPB | CRTSCTS;
        settings_.c_iflag = IXON | IXOFF;
        settings_.c_oflag = OPOST | ONLCR;
        cfsetspeed(&settings_, B9600);
        for (const auto& [chip_name, board] : boards) {
            ports_.push_back(board->open_serial());
        }
    }

    int open(int flags) override {
        const std::lock_guard lock(mutex);
        if (state.exclusive || machine().marker("busy/" + name)) {
            return -EBUSY;
        }
        return hand_out(flags, {shared_from_this(), this});
    }

    int ioctl(unsigned request, void* argument) override {
        return unless_pulled([&] {
            switch (request) {
                case TIOCEXCL:
                case TIOCNXCL:
                    state.exclusive = request == TIOCEXCL;
                    return 0;
                case TIOCGEXCL:
                    return answer(argument, state.exclusive);
                case TIOCOUTQ:
                    return answer(argument, stuck_);
                case TIOCMGET:
                    return answer(argument, TIOCM_RTS | TIOCM_DTR);
                case TIOCMBIS:
                case TIOCMBIC:
                    return 0;
                default:
                    return -ENOTTY;
            }
        });
    }

    int write(std::span<const std::uint8_t> bytes) override {
        return unless_pulled([&] {
            if (spec.quirks.contains("stalled")) {
                bytes = bytes.first(std::min<std::size_t>(bytes.size(), queue_size - stuck_));
                stuck_ += bytes.size();
            } else if (suits_the_chip()) {
                state.sent.insert(state.sent.end(), bytes.begin(), bytes.end());
                for (const auto& port : ports_) {
                    port->write(bytes);
                }
            }
            return bytes.empty() ? -EAGAIN : static_cast<int>(bytes.size());
        });
    }

    int get_termios(termios& settings) override {
        return unless_pulled([&] {
            if (spec.quirks.contains("hangs-up") && state.exclusive) {
                return -EIO;
            }
            settings = settings_;
            return 0;
        });
    }

    int set_termios(const termios& settings) override {
        return unless_pulled([&] {
            if (spec.quirks.contains("fixed")) {
                return -EINVAL;
            }
            settings_ = settings;
            if (spec.quirks.contains("no-parity")) {
                settings_.c_cflag &= ~(CSTOPB | PARENB | PARODD | CMSPAR);
            }
            if (spec.quirks.contains("slow")) {
                cfsetspeed(&settings_, B9600);
            }
            return 0;
        });
    }

    int drain() override {
        return unless_pulled([&] {
            for (const auto& port : ports_) {
                real_clock().wait_until(port->drain());
            }
            return 0;
        });
    }

private:
    static constexpr int queue_size = 16;

    static int answer(void* argument, int value) {
        *static_cast<int*>(argument) = value;
        return 0;
    }

    /// A terminal that has been hung up answers everything with EIO.
    template <typename Call>
    int unless_pulled(const Call& call) {
        const std::lock_guard lock(mutex);
        return pulled() ? -EIO : call();
    }

    bool suits_the_chip() const {
        constexpr tcflag_t format = CSIZE | CSTOPB | PARENB | PARODD | CMSPAR | CRTSCTS;
        return cfgetospeed(&settings_) == B19200 &&
               (settings_.c_cflag & format) == (CS8 | PARENB | PARODD) &&
               (settings_.c_iflag & (IXON | IXOFF)) == 0 && (settings_.c_oflag & OPOST) == 0;
    }

    termios settings_{};
    int stuck_ = 0;
    std::vector<std::unique_ptr<Serial>> ports_;
};

}  // namespace

std::shared_ptr<Device> make_uart(const std::string& file, NodeSpec spec) {
    return std::make_shared<Uart>(file, std::move(spec));
}

}  // namespace aipled::standin
