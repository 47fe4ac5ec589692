// The kernel's two GPIO interfaces, for requests of one line each: libgpiod 1 speaks the first and
// libgpiod 2 the second.

#include <fcntl.h>
#include <linux/gpio.h>

#include <atomic>

#include "gpiochip.hpp"
#include "machine.hpp"

namespace aipled::standin {
namespace {

std::atomic<std::uint64_t> ioctl_count;

void copy_name(char (&field)[GPIO_MAX_NAME_SIZE], const std::string& text) {
    field[text.copy(field, GPIO_MAX_NAME_SIZE - 1)] = '\0';
}

Pull pull_of(bool up, bool down) {
    return up ? Pull::up : down ? Pull::down : Pull::as_is;
}

template <typename Version1>
LineConfig config_of(const Version1& config) {
    const auto has = [&](std::uint32_t flag) { return (config.flags & flag) != 0; };
    return {has(GPIOHANDLE_REQUEST_OUTPUT), has(GPIOHANDLE_REQUEST_OPEN_DRAIN),
            pull_of(has(GPIOHANDLE_REQUEST_BIAS_PULL_UP), has(GPIOHANDLE_REQUEST_BIAS_PULL_DOWN)),
            config.default_values[0] != 0};
}

LineConfig config_of(const gpio_v2_line_config& config) {
    const auto has = [&](std::uint64_t flag) { return (config.flags & flag) != 0; };
    bool level = false;
    for (const auto& entry : std::span(config.attrs, config.num_attrs)) {
        if (entry.attr.id == GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES) {
            level = (entry.mask & entry.attr.values & 1) != 0;
        }
    }
    return {has(GPIO_V2_LINE_FLAG_OUTPUT), has(GPIO_V2_LINE_FLAG_OPEN_DRAIN),
            pull_of(has(GPIO_V2_LINE_FLAG_BIAS_PULL_UP), has(GPIO_V2_LINE_FLAG_BIAS_PULL_DOWN)),
            level};
}

class GpioFile : public OpenFile {
public:
    explicit GpioFile(Gpiochip& chip) : chip_(chip), keep_(chip.shared_from_this()) {}

    int ioctl(unsigned request, void* argument) final {
        ++ioctl_count;
        const std::lock_guard lock(chip_.mutex);
        return chip_.pulled() ? -ENODEV : answer(request, argument);
    }

protected:
    virtual int answer(unsigned request, void* argument) = 0;

    Gpiochip& chip_;

private:
    std::shared_ptr<Device> keep_;
};

class LineFile final : public GpioFile {
public:
    LineFile(Gpiochip& chip, unsigned offset) : GpioFile(chip), offset_(offset) {}
    ~LineFile() override {
        const std::lock_guard lock(chip_.mutex);
        chip_.release(offset_);
    }

private:
    int answer(unsigned request, void* argument) override {
        auto* const first = static_cast<gpiohandle_data*>(argument);
        auto* const second = static_cast<gpio_v2_line_values*>(argument);
        switch (request) {
            case GPIOHANDLE_SET_LINE_VALUES_IOCTL:
                return chip_.set(offset_, first->values[0] != 0);
            case GPIO_V2_LINE_SET_VALUES_IOCTL:
                return second->mask == 1 ? chip_.set(offset_, (second->bits & 1) != 0) : -EINVAL;
            case GPIOHANDLE_GET_LINE_VALUES_IOCTL:
                first->values[0] = chip_.get(offset_);
                return 0;
            case GPIO_V2_LINE_GET_VALUES_IOCTL:
                second->bits = chip_.get(offset_);
                return 0;
            case GPIOHANDLE_SET_CONFIG_IOCTL:
                return chip_.configure(offset_,
                                       config_of(*static_cast<gpiohandle_config*>(argument)));
            case GPIO_V2_LINE_SET_CONFIG_IOCTL:
                return chip_.configure(offset_,
                                       config_of(*static_cast<gpio_v2_line_config*>(argument)));
            default:
                return -EINVAL;
        }
    }

    unsigned offset_;
};

class ControllerFile final : public GpioFile {
public:
    using GpioFile::GpioFile;

private:
    int answer(unsigned request, void* argument) override {
        switch (request) {
            case GPIO_GET_CHIPINFO_IOCTL: {
                auto& info = *static_cast<gpiochip_info*>(argument);
                copy_name(info.name, chip_.name);
                copy_name(info.label, chip_.spec.label);
                info.lines = chip_.spec.lines;
                return 0;
            }
            case GPIO_GET_LINEINFO_IOCTL: {
                auto& info = *static_cast<gpioline_info*>(argument);
                return describe(info, info.line_offset, GPIOLINE_FLAG_KERNEL);
            }
            case GPIO_V2_GET_LINEINFO_IOCTL: {
                auto& info = *static_cast<gpio_v2_line_info*>(argument);
                return describe(info, info.offset, GPIO_V2_LINE_FLAG_USED);
            }
            case GPIO_GET_LINEHANDLE_IOCTL: {
                auto& wish = *static_cast<gpiohandle_request*>(argument);
                return grant({wish.lineoffsets, wish.lines}, wish.consumer_label, config_of(wish),
                             wish.fd);
            }
            case GPIO_V2_GET_LINE_IOCTL: {
                auto& wish = *static_cast<gpio_v2_line_request*>(argument);
                return grant({wish.offsets, wish.num_lines}, wish.consumer, config_of(wish.config),
                             wish.fd);
            }
            default:
                return -EINVAL;
        }
    }

    template <typename Info>
    int describe(Info& info, unsigned offset, unsigned used_flag) {
        if (offset >= chip_.spec.lines) {
            return -EINVAL;
        }
        const auto consumer = chip_.consumer_of(offset);
        copy_name(info.name, offset < chip_.spec.names.size() ? chip_.spec.names[offset] : "");
        copy_name(info.consumer, consumer.value_or(""));
        info.flags = consumer ? used_flag : 0;
        return 0;
    }

    int grant(std::span<const std::uint32_t> offsets, const char* consumer,
              const LineConfig& config, int& fd) {
        const int refusal =
            offsets.size() == 1 ? chip_.request(offsets[0], consumer, config) : -ENOSYS;
        if (refusal != 0) {
            return refusal;
        }
        fd = ::open("/dev/null", O_RDONLY | O_CLOEXEC);
        machine().attach(fd, std::make_shared<LineFile>(chip_, offsets[0]));
        return 0;
    }
};

}  // namespace

int Gpiochip::open(int flags) {
    return hand_out(flags, std::make_shared<ControllerFile>(*this));
}

}  // namespace aipled::standin

std::uint64_t standin_gpio_ioctls() {
    return aipled::standin::ioctl_count;
}
