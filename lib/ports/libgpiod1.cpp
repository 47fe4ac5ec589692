#include <gpiod.h>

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

class Line1 final : public GpioLine {
public:
    Line1(gpiod_line* line, LineSetup setup, bool pull) : line_(line) {
        if (gpiod_line_request_output_flags(line, gpio_consumer, flags_for(setup, pull),
                                            setup.idle_high) != 0) {
            throw std::system_error(errno, std::generic_category());
        }
    }

    int set(bool level) override { return gpiod_line_set_value(line_.get(), level); }
    int get() override { return gpiod_line_get_value(line_.get()); }
    int make_input() override { return gpiod_line_set_direction_input(line_.get()); }
    int make_output(bool level) override {
        return gpiod_line_set_direction_output(line_.get(), level);
    }

private:
    Handle<gpiod_line, gpiod_line_release> line_;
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

    std::unique_ptr<GpioLine> request(unsigned offset, LineSetup setup, bool pull) override {
        return std::make_unique<Line1>(checked(gpiod_chip_get_line(chip_.get(), offset)), setup,
                                       pull);
    }

private:
    Handle<gpiod_chip, gpiod_chip_close> chip_;
};

}  // namespace

std::unique_ptr<GpioController> GpioController::open(const std::string& path) {
    return std::make_unique<Controller1>(path);
}

}  // namespace aipled
