#include "daemon/display/keypad.hpp"

#include "daemon/service/logging.hpp"

namespace aipled {

Keypad::Keypad(const std::string& display, KeypadConfig config, Listener listener)
    : config_(std::move(config)), listener_(std::move(listener)) {
    if (!config_.input_device) {
        return;
    }
    try {
        input_device_.emplace(display, config_.names);
    } catch (const std::system_error& error) {
        log_of(display)->warn("display \"{}\": {}; load the uinput module, and restart the service",
                              display, error.what());
    }
}

void Keypad::deliver(const KeyEvent& event) {
    // Presses and releases stay in pairs, even if a reload or a full queue has lost one.
    if (event.type == KeyEvent::Type::press) {
        release();
        pressed_ = event.key;
    }
    if (event.key == pressed_) {
        announce(event);
    }
}

void Keypad::release() {
    if (pressed_ != 0) {
        announce({pressed_, KeyEvent::Type::release, real_clock().now()});
    }
}

void Keypad::announce(const KeyEvent& event) {
    if (event.type == KeyEvent::Type::release) {
        pressed_ = 0;
    }
    if (input_device_) {
        input_device_->send(event);
    }
    listener_(event, config_.names[event.key - 1]);
}

}  // namespace aipled
