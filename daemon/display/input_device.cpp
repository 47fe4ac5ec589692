#include "daemon/display/input_device.hpp"

namespace aipled {

InputDevice::InputDevice(const std::string& display, std::span<const std::string> names)
    : codes_(names.size()) {
    const Handle<libevdev, libevdev_free> description(libevdev_new());
    if (!description) {
        throw std::bad_alloc();
    }
    libevdev_set_name(description.get(), ("aipled " + display).c_str());
    libevdev_set_id_bustype(description.get(), BUS_HOST);
    for (std::size_t key = 0; key < names.size(); ++key) {
        codes_[key] = libevdev_event_code_from_name(EV_KEY, names[key].c_str());
        if (codes_[key] >= 0) {
            libevdev_enable_event_code(description.get(), EV_KEY, codes_[key], nullptr);
        }
    }
    libevdev_uinput* device = nullptr;
    check(libevdev_uinput_create_from_device(description.get(), LIBEVDEV_UINPUT_OPEN_MANAGED,
                                             &device),
          "cannot make an input device through /dev/uinput");
    device_.reset(device);
}

void InputDevice::send(const KeyEvent& event) {
    using Type = KeyEvent::Type;
    const int code = codes_[event.key - 1];
    if (code < 0 || event.type == Type::long_press || event.type == Type::double_press) {
        return;
    }
    const int value = event.type == Type::release ? 0 : event.type == Type::press ? 1 : 2;
    libevdev_uinput_write_event(device_.get(), EV_KEY, code, value);
    libevdev_uinput_write_event(device_.get(), EV_SYN, SYN_REPORT, 0);
}

}  // namespace aipled
