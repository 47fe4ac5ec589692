#pragma once

#include <functional>

#include "daemon/display/input_device.hpp"

namespace aipled {

/// One display's keys on the main thread: which is down, and who hears of it.
class Keypad {
public:
    using Listener = std::function<void(const KeyEvent&, const std::string& name)>;

    Keypad(const std::string& display, KeypadConfig config, Listener listener);
    ~Keypad() { release(); }
    Keypad(const Keypad&) = delete;
    Keypad& operator=(const Keypad&) = delete;

    const KeypadConfig& config() const { return config_; }
    /// 0 for none.
    unsigned pressed() const { return pressed_; }

    void deliver(const KeyEvent& event);
    /// Ends a press whose release the scan will never see.
    void release();

private:
    void announce(const KeyEvent& event);

    KeypadConfig config_;
    Listener listener_;
    std::optional<InputDevice> input_device_;
    unsigned pressed_ = 0;
};

}  // namespace aipled
