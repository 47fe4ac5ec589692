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
    // Presses and releases stay in pairs, even if a reload has lost one or taken the key away.
    if (event.type == KeyEvent::Type::press && event.key <= config_.names.size()) {
        if (pressed_.contains(event.key)) {
            announce({event.key, KeyEvent::Type::release, event.time});
        }
        pressed_.insert(event.key);
    }
    if (pressed_.contains(event.key)) {
        announce(event);
    }
}

void Keypad::release() {
    while (!pressed_.empty()) {
        announce({*pressed_.begin(), KeyEvent::Type::release, real_clock().now()});
    }
}

void Keypad::announce(const KeyEvent& event) {
    if (event.type == KeyEvent::Type::release) {
        pressed_.erase(event.key);
    }
    if (input_device_) {
        input_device_->send(event);
    }
    listener_(event, config_.names[event.key - 1]);
}

}  // namespace aipled
