#pragma once

#include <libevdev/libevdev-uinput.h>

#include <span>
#include <vector>

#include "engine/key_decoder.hpp"
#include "system/handle.hpp"

namespace aipled {

/// A keypad as a Linux input device. Keys whose names the kernel does not know are left out.
class InputDevice {
public:
    /// Throws std::system_error.
    InputDevice(const std::string& display, std::span<const std::string> names);

    void send(const KeyEvent& event);

private:
    /// -1 for none.
    std::vector<int> codes_;
    Handle<libevdev_uinput, libevdev_uinput_destroy> device_;
};

}  // namespace aipled
