#pragma once

#include <functional>
#include <set>

#include "daemon/display/input_device.hpp"

namespace aipled {

/// One display's keys on the main thread: which are down, and who hears of it.
class Keypad {
public:
    using Listener = std::function<void(const KeyEvent&, const std::string& name)>;

    Keypad(const std::string& display, KeypadConfig config, Listener listener);
    ~Keypad() { release(); }
    Keypad(const Keypad&) = delete;
    Keypad& operator=(const Keypad&) = delete;

    const KeypadConfig& config() const { return config_; }
    const std::set<unsigned>& pressed() const { return pressed_; }

    void deliver(const KeyEvent& event);
    /// Ends the presses whose release the scan will never see.
    void release();

private:
    void announce(const KeyEvent& event);

    KeypadConfig config_;
    Listener listener_;
    std::optional<InputDevice> input_device_;
    std::set<unsigned> pressed_;
};

}  // namespace aipled
