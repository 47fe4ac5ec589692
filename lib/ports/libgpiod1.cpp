#include <gpiod.h>

#include <array>
#include <cerrno>
#include <system_error>

#include "ports/gpio_controller.hpp"
#include "system/handle.hpp"

namespace aipled {
namespace {

template <typename Handle>
Handle* checked(Handle* handle) {
    if (!handle) {
        throw std::system_error(errno, std::generic_category());
    }
    return handle;
}

std::string text_of(const char* text) {
    return text ? text : "";
}

int flags_for(LineSetup setup, bool pull) {
    const int bias = setup.idle_high ? GPIOD_LINE_REQUEST_FLAG_BIAS_PULL_UP
                                     : GPIOD_LINE_REQUEST_FLAG_BIAS_PULL_DOWN;
    return (pull ? bias : 0) |
           (setup.drive == Drive::open_drain ? GPIOD_LINE_REQUEST_FLAG_OPEN_DRAIN : 0);
}

class Lines1 final : public GpioLines {
public:
    Lines1(gpiod_chip* chip, std::span<const unsigned> offsets, LineSetup setup, bool pull) {
        gpiod_line_bulk_init(&bulk_);
        for (const unsigned offset : offsets) {
            gpiod_line_bulk_add(&bulk_, checked(gpiod_chip_get_line(chip, offset)));
        }
        const std::array<int, 2> idle{setup.idle_high, setup.idle_high};
        if (gpiod_line_request_bulk_output_flags(&bulk_, gpio_consumer, flags_for(setup, pull),
                                                 idle.data()) != 0) {
            throw std::system_error(errno, std::generic_category());
        }
        request_.reset(&bulk_);
    }

    int set(unsigned levels) override {
        const std::array values{static_cast<int>(levels & 1), static_cast<int>(levels >> 1)};
        return gpiod_line_set_value_bulk(&bulk_, values.data());
    }
    int get() override {
        std::array<int, 2> values{};
        return gpiod_line_get_value_bulk(&bulk_, values.data()) < 0 ? -1 : values[0];
    }
    int make_input() override { return gpiod_line_set_direction_input_bulk(&bulk_); }
    int make_output(bool level) override {
        const int value = level ? 1 : 0;
        return gpiod_line_set_direction_output_bulk(&bulk_, &value);
    }

private:
    gpiod_line_bulk bulk_{};
    Handle<gpiod_line_bulk, gpiod_line_release_bulk> request_;
};

class Controller1 final : public GpioController {
public:
    explicit Controller1(const std::string& node) : chip_(checked(gpiod_chip_open(node.c_str()))) {
        path = node;
        label = gpiod_chip_label(chip_.get());
        line_count = gpiod_chip_num_lines(chip_.get());
    }

    GpioLineInfo info(unsigned offset) override {
        gpiod_line* line = checked(gpiod_chip_get_line(chip_.get(), offset));
        return {text_of(gpiod_line_name(line)), gpiod_line_is_used(line),
                text_of(gpiod_line_consumer(line))};
    }

    std::unique_ptr<GpioLines> request(std::span<const unsigned> offsets, LineSetup setup,
                                       bool pull) override {
        return std::make_unique<Lines1>(chip_.get(), offsets, setup, pull);
    }

private:
    Handle<gpiod_chip, gpiod_chip_close> chip_;
};

}  // namespace

std::unique_ptr<GpioController> GpioController::open(const std::string& path) {
    return std::make_unique<Controller1>(path);
}

}  // namespace aipled
