#pragma once

#include "ports/devices.hpp"
#include "ports/gpio_controller.hpp"

// From the config's words to a controller and its offsets. All of these throw PortError.

namespace aipled {

std::unique_ptr<GpioController> find_controller(const std::string& gpiochip);

/// Whether it is the header's controller on a Pi from the first to the 4.
bool has_bcm_registers(const GpioController& controller);

/// Its path and label, for messages.
std::string describe(const GpioController& controller);

/// An offset for each id; no two are the same.
std::vector<unsigned> find_lines(GpioController& controller, std::span<const LineId> ids);

/// Throws if the line is in use, and says by whom.
void require_free(GpioController& controller, unsigned offset, const LineId& id);

}  // namespace aipled
