#include <gpiod.h>

#include <array>
#include <cerrno>
#include <system_error>

#include "ports/gpio_controller.hpp"
#include "system/handle.hpp"

namespace aipled {
namespace {

using LineConfig = Handle<gpiod_line_config, gpiod_line_config_free>;
using Request = Handle<gpiod_line_request, gpiod_line_request_release>;

void check(bool worked) {
    if (!worked) {
        throw std::system_error(errno, std::generic_category());
    }
}

template <auto release, typename Object>
Handle<Object, release> own(Object* object) {
    check(object != nullptr);
    return Handle<Object, release>(object);
}

std::string text_of(const char* text) {
    return text ? text : "";
}

gpiod_line_value value_of(bool level) {
    return level ? GPIOD_LINE_VALUE_ACTIVE : GPIOD_LINE_VALUE_INACTIVE;
}

LineConfig make_config(std::span<const unsigned> offsets, LineSetup setup, bool pull,
                       gpiod_line_direction direction, bool level) {
    const auto settings = own<gpiod_line_settings_free>(gpiod_line_settings_new());
    check(gpiod_line_settings_set_direction(settings.get(), direction) == 0);
    check(gpiod_line_settings_set_output_value(settings.get(), value_of(level)) == 0);
    if (setup.drive == Drive::open_drain) {
        check(gpiod_line_settings_set_drive(settings.get(), GPIOD_LINE_DRIVE_OPEN_DRAIN) == 0);
    }
    if (pull) {
        const auto bias = setup.idle_high ? GPIOD_LINE_BIAS_PULL_UP : GPIOD_LINE_BIAS_PULL_DOWN;
        check(gpiod_line_settings_set_bias(settings.get(), bias) == 0);
    }
    auto config = own<gpiod_line_config_free>(gpiod_line_config_new());
    check(gpiod_line_config_add_line_settings(config.get(), offsets.data(), offsets.size(),
                                              settings.get()) == 0);
    return config;
}

Request make_request(gpiod_chip* chip, gpiod_line_config* line) {
    const auto config = own<gpiod_request_config_free>(gpiod_request_config_new());
    gpiod_request_config_set_consumer(config.get(), gpio_consumer);
    return own<gpiod_line_request_release>(gpiod_chip_request_lines(chip, config.get(), line));
}

class Lines2 final : public GpioLines {
public:
    Lines2(gpiod_chip* chip, std::span<const unsigned> offsets, LineSetup setup, bool pull)
        : offset_(offsets.front()),
          input_(make_config(offsets, setup, pull, GPIOD_LINE_DIRECTION_INPUT, false)),
          low_(make_config(offsets, setup, pull, GPIOD_LINE_DIRECTION_OUTPUT, false)),
          high_(make_config(offsets, setup, pull, GPIOD_LINE_DIRECTION_OUTPUT, true)),
          request_(make_request(chip, output(setup.idle_high))) {}

    int set(unsigned levels) override {
        const std::array values{value_of((levels & 1) != 0), value_of((levels & 2) != 0)};
        return gpiod_line_request_set_values(request_.get(), values.data());
    }
    int get() override { return gpiod_line_request_get_value(request_.get(), offset_); }
    int make_input() override {
        return gpiod_line_request_reconfigure_lines(request_.get(), input_.get());
    }
    int make_output(bool level) override {
        return gpiod_line_request_reconfigure_lines(request_.get(), output(level));
    }

private:
    gpiod_line_config* output(bool level) const { return level ? high_.get() : low_.get(); }

    unsigned offset_;
    // Building a config allocates and applying one does not, so all three are built beforehand.
    LineConfig input_;
    LineConfig low_;
    LineConfig high_;
    Request request_;
};

class Controller2 final : public GpioController {
public:
    explicit Controller2(const std::string& node)
        : chip_(own<gpiod_chip_close>(gpiod_chip_open(node.c_str()))) {
        const auto facts = own<gpiod_chip_info_free>(gpiod_chip_get_info(chip_.get()));
        path = node;
        label = gpiod_chip_info_get_label(facts.get());
        line_count = gpiod_chip_info_get_num_lines(facts.get());
    }

    GpioLineInfo info(unsigned offset) override {
        const auto line = own<gpiod_line_info_free>(gpiod_chip_get_line_info(chip_.get(), offset));
        return {text_of(gpiod_line_info_get_name(line.get())), gpiod_line_info_is_used(line.get()),
                text_of(gpiod_line_info_get_consumer(line.get()))};
    }

    std::unique_ptr<GpioLines> request(std::span<const unsigned> offsets, LineSetup setup,
                                       bool pull) override {
        return std::make_unique<Lines2>(chip_.get(), offsets, setup, pull);
    }

private:
    Handle<gpiod_chip, gpiod_chip_close> chip_;
};

}  // namespace

std::unique_ptr<GpioController> GpioController::open(const std::string& path) {
    return std::make_unique<Controller2>(path);
}

}  // namespace aipled
