// The kernel's two GPIO interfaces, for requests whose lines share one config: libgpiod 1 speaks
// the first and libgpiod 2 the second.

#include <fcntl.h>
#include <linux/gpio.h>

#include <algorithm>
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
LineConfig config_of(const Version1& config, unsigned index) {
    const auto has = [&](std::uint32_t flag) { return (config.flags & flag) != 0; };
    return {has(GPIOHANDLE_REQUEST_OUTPUT), has(GPIOHANDLE_REQUEST_OPEN_DRAIN),
            pull_of(has(GPIOHANDLE_REQUEST_BIAS_PULL_UP), has(GPIOHANDLE_REQUEST_BIAS_PULL_DOWN)),
            config.default_values[index] != 0};
}

LineConfig config_of(const gpio_v2_line_config& config, unsigned index) {
    const auto has = [&](std::uint64_t flag) { return (config.flags & flag) != 0; };
    bool level = false;
    for (const auto& entry : std::span(config.attrs, config.num_attrs)) {
        if (entry.attr.id == GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES) {
            level = ((entry.mask & entry.attr.values) >> index & 1) != 0;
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
        const Nanos time = chip_.spec.call_time;
        if (time == Nanos{}) {
            return chip_.pulled() ? -ENODEV : answer(request, argument);
        }
        // Looking whether it has been pulled would take longer than such a call may.
        const Nanos to_edge = time * chip_.spec.edge_percent / 100;
        clock_.meet(clock_.now() + to_edge);
        const Nanos edge = clock_.now();
        const int result = answer(request, argument);
        clock_.meet(edge + time - to_edge);
        return result;
    }

protected:
    virtual int answer(unsigned request, void* argument) = 0;

    Gpiochip& chip_;

private:
    std::shared_ptr<Device> keep_;
    Clock& clock_ = machine().clock();
};

class LineFile final : public GpioFile {
public:
    LineFile(Gpiochip& chip, std::span<const std::uint32_t> offsets) : GpioFile(chip) {
        for (const unsigned offset : offsets) {
            lines_.emplace_back(offset, lines_.size());
        }
        // As a Pi's kernel goes through them.
        std::sort(lines_.begin(), lines_.end());
    }
    ~LineFile() override {
        const std::lock_guard lock(chip_.mutex);
        for (const auto& [offset, index] : lines_) {
            chip_.release(offset);
        }
    }

private:
    int answer(unsigned request, void* argument) override {
        for (const auto& [offset, index] : lines_) {
            if (const int refusal = answer(request, argument, offset, index); refusal != 0) {
                return refusal;
            }
        }
        return 0;
    }

    int answer(unsigned request, void* argument, unsigned offset, unsigned index) {
        auto* const first = static_cast<gpiohandle_data*>(argument);
        auto* const second = static_cast<gpio_v2_line_values*>(argument);
        const std::uint64_t bit = std::uint64_t{1} << index;
        switch (request) {
            case GPIOHANDLE_SET_LINE_VALUES_IOCTL:
                return chip_.set(offset, first->values[index] != 0);
            case GPIO_V2_LINE_SET_VALUES_IOCTL:
                return (second->mask & bit) != 0 ? chip_.set(offset, (second->bits & bit) != 0) : 0;
            case GPIOHANDLE_GET_LINE_VALUES_IOCTL:
                first->values[index] = chip_.get(offset);
                return 0;
            case GPIO_V2_LINE_GET_VALUES_IOCTL:
                second->bits = chip_.get(offset) ? second->bits | bit : second->bits & ~bit;
                return 0;
            case GPIOHANDLE_SET_CONFIG_IOCTL:
                return chip_.configure(
                    offset, config_of(*static_cast<gpiohandle_config*>(argument), index));
            case GPIO_V2_LINE_SET_CONFIG_IOCTL:
                return chip_.configure(
                    offset, config_of(*static_cast<gpio_v2_line_config*>(argument), index));
            default:
                return -EINVAL;
        }
    }

    /// Each line's offset, and its place in the request.
    std::vector<std::pair<unsigned, unsigned>> lines_;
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
                return grant({wish.lineoffsets, wish.lines}, wish.consumer_label, wish, wish.fd);
            }
            case GPIO_V2_GET_LINE_IOCTL: {
                auto& wish = *static_cast<gpio_v2_line_request*>(argument);
                return grant({wish.offsets, wish.num_lines}, wish.consumer, wish.config, wish.fd);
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

    template <typename Config>
    int grant(std::span<const std::uint32_t> offsets, const char* consumer, const Config& config,
              int& fd) {
        for (unsigned index = 0; index < offsets.size(); ++index) {
            if (const int refusal =
                    chip_.request(offsets[index], consumer, config_of(config, index))) {
                for (const unsigned granted : offsets.first(index)) {
                    chip_.release(granted);
                }
                return refusal;
            }
        }
        fd = ::open("/dev/null", O_RDONLY | O_CLOEXEC);
        machine().attach(fd, std::make_shared<LineFile>(chip_, offsets));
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
