#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "sim/board.hpp"

// libstandin.so plays the kernel's part under the real libgpiod and libserialport. Preload it or
// link to it. It hides the machine's own devices, and shows those of the folder that
// $AIPLED_STANDIN names, whose files may come and go at any time:
//
//   dev/NAME           the device /dev/NAME, described in JSON (node_spec.hpp); or a link to one
//   busy/NAME.OFFSET   a GPIO line is in use, by the consumer that the file names
//   busy/NAME          another program has set TIOCEXCL on a UART
//   denied/NAME        opening the device gives EACCES
//   sys/firmware/...   the device tree
//
// Removing dev/NAME pulls the device. standin.py does all this for end-to-end tests.

#pragma GCC visibility push(default)

namespace aipled::standin {

enum class Pull { as_is, up, down };

struct LineState {
    /// Empty while the line is free.
    std::string consumer;
    bool output = false;
    bool open_drain = false;
    Pull pull = Pull::as_is;
    /// What the host set last.
    bool level = false;
    bool requested_level = false;
    unsigned requests = 0;
    /// Changes of `level` after a request.
    unsigned edges = 0;
};

struct DeviceState {
    /// The GPIO lines that have ever been requested.
    std::map<unsigned, LineState> lines;
    /// The first and the last change of a line since the latest report.
    Nanos first_edge{};
    Nanos last_edge{};
    /// Stores to the set and clear registers.
    unsigned stores = 0;
    /// What a UART sent at 19200 8O1 without flow control, or what an SPI device sent.
    std::vector<std::uint8_t> sent;
    bool exclusive = false;
    unsigned spi_mode = 0;
    unsigned spi_hertz = 0;
};

struct Report {
    /// Every device that the program has tried to open.
    std::vector<std::string> opened;
    /// By name, those that have been opened and not pulled, and the chips on them.
    std::map<std::string, DeviceState> devices;
    std::map<std::string, sim::View> chips;
};

/// Starts afresh with another folder. No device may be open. The chips and the GPIO controllers
/// go by `clock`, or by the real one if it is null.
void use_folder(const std::string& folder, Clock* clock = nullptr);
Report report();

}  // namespace aipled::standin

/// The ioctls on GPIO controllers and their lines so far.
extern "C" std::uint64_t standin_gpio_ioctls();

#pragma GCC visibility pop
