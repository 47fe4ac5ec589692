#include <fmt/core.h>

#include <bit>

#include "ports/bcm_registers.hpp"
#include "ports/gpio_lookup.hpp"
#include "ports/gpiod_pins.hpp"

namespace aipled {
namespace {

/// Levels go through the registers. A change of direction, which is also how an open-drain line
/// moves, stays with the kernel, which alone can change function select under a lock.
class GpiomemPins final : public GpiodPins {
public:
    GpiomemPins(Controllers controllers, std::span<const LineRequest> requests,
                std::unique_ptr<BcmRegisters> registers)
        : GpiodPins(std::move(controllers), requests, real_clock()),
          registers_(std::move(registers)) {
        for (Line line = 0; line < requests.size(); ++line) {
            if (requests[line].setup.drive != Drive::push_pull) {
                continue;
            }
            // Nothing is stored into a mapping that does not show what the kernel has just done.
            if (!registers_->is_output(offset_of(line))) {
                throw PortError(fmt::format(
                    "the GPIO registers do not show line {} as the output that the kernel made "
                    "it; use port = \"gpiod\"",
                    offset_of(line)));
            }
            push_pull_ |= mask_of(line);
        }
    }

    Nanos write(LineMask lines, LineMask levels) override {
        if (const LineMask changes = take_changes(lines & push_pull_, levels)) {
            registers_->move(gpios_of(changes & levels), gpios_of(changes & ~levels));
        }
        return GpiodPins::write(lines & ~push_pull_, levels);
    }

    bool read(Line line) override { return error() != 0 || registers_->level(offset_of(line)); }
    /// A store takes next to no time.
    Nanos call_time() override { return {}; }

private:
    std::uint64_t gpios_of(LineMask lines) const {
        std::uint64_t gpios = 0;
        for (; lines != 0; lines &= lines - 1) {
            gpios |= std::uint64_t{1} << offset_of(std::countr_zero(lines));
        }
        return gpios;
    }

    std::unique_ptr<BcmRegisters> registers_;
    LineMask push_pull_ = 0;
};

}  // namespace

std::unique_ptr<Pins> open_gpiomem(std::span<const LineRequest> lines) {
    Controllers controllers = controllers_of(lines);
    for (const auto& controller : controllers) {
        if (!has_bcm_registers(*controller)) {
            throw PortError(
                fmt::format("port = \"gpiomem\" works only on the header of a Pi up to the 4 "
                            "(BCM2835 to BCM2711), "
                            "and not on {}; use port = \"gpiod\"",
                            describe(*controller)));
        }
    }
    return std::make_unique<GpiomemPins>(std::move(controllers), lines,
                                         std::make_unique<BcmRegisters>());
}

}  // namespace aipled
