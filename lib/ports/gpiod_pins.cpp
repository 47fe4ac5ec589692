#include "ports/gpiod_pins.hpp"

#include <fmt/core.h>

#include <bit>
#include <cerrno>
#include <system_error>

#include "ports/gpio_lookup.hpp"
#include "text/printable.hpp"

namespace aipled {
namespace {

// The pull makes an unplugged AiP1651 read as no ACK, where a Pi's own pull-down would read as one.
// It outlasts the request on a Pi, so it also keeps every line idle once the daemon has stopped.
std::unique_ptr<GpioLine> claim(GpioController& controller, unsigned offset,
                                const LineRequest& request) {
    std::error_code cause;
    for (const bool pull : {true, false}) {
        try {
            return controller.request(offset, request.setup, pull);
        } catch (const std::system_error& failure) {
            // Kernels before 5.5 refuse a pull, and so do some controllers.
            cause = failure.code();
        }
    }
    require_free(controller, offset, request.id);
    throw PortError(fmt::format("{} of {} cannot be an output ({}); choose another line",
                                printable(request.id.label()), describe(controller),
                                cause.message()));
}

}  // namespace

GpiodPins::GpiodPins(std::unique_ptr<GpioController> controller,
                     std::span<const LineRequest> requests)
    : controller_(std::move(controller)) {
    if (requests.size() > max_lines) {
        throw PortError(fmt::format("displays that share lines have {} in all; use at most {}",
                                    requests.size(), max_lines));
    }
    std::vector<LineId> ids;
    for (const LineRequest& request : requests) {
        ids.push_back(request.id);
    }
    offsets_ = find_lines(*controller_, ids);
    // Looking first keeps the free lines still while the owner retries for a busy one.
    for (Line line = 0; line < ids.size(); ++line) {
        require_free(*controller_, offsets_[line], ids[line]);
    }
    for (Line line = 0; line < ids.size(); ++line) {
        lines_.push_back(claim(*controller_, offsets_[line], requests[line]));
        outputs_ |= mask_of(line);
        idle_ |= requests[line].setup.idle_high ? mask_of(line) : 0;
    }
    levels_ = idle_;
}

GpiodPins::~GpiodPins() {
    // A line that listens stays an input, since its chip may be driving it.
    GpiodPins::write(outputs_, idle_);
}

Nanos GpiodPins::write(LineMask lines, LineMask levels) {
    for (LineMask left = take_changes(lines, levels); left != 0 && error_ == 0; left &= left - 1) {
        const Line line = std::countr_zero(left);
        note(lines_[line]->set((levels & mask_of(line)) != 0));
    }
    return real_clock().now();
}

bool GpiodPins::read(Line line) {
    // A port that has failed reads as a released line, which is no ACK and no key.
    return error_ != 0 || note(lines_[line]->get()) != 0;
}

void GpiodPins::listen(Line line) {
    if (error_ == 0 && (outputs_ & mask_of(line)) != 0) {
        note(lines_[line]->make_input());
        outputs_ &= ~mask_of(line);
    }
}

Nanos GpiodPins::drive(Line line, bool level) {
    if (error_ == 0 && (outputs_ & mask_of(line)) == 0) {
        note(lines_[line]->make_output(level));
        outputs_ |= mask_of(line);
        take_changes(mask_of(line), level ? mask_of(line) : 0);
    }
    return set(line, level);
}

LineMask GpiodPins::take_changes(LineMask lines, LineMask levels) {
    const LineMask changes = error_ == 0 ? (levels ^ levels_) & lines & outputs_ : 0;
    levels_ ^= changes;
    return changes;
}

int GpiodPins::note(int result) {
    if (result < 0) {
        error_ = errno;
    }
    return result;
}

std::unique_ptr<Pins> open_gpiod(const std::string& gpiochip, std::span<const LineRequest> lines) {
    return std::make_unique<GpiodPins>(find_controller(gpiochip), lines);
}

}  // namespace aipled
