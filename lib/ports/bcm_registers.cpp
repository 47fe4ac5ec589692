#include "ports/bcm_registers.hpp"

#include <endian.h>
#include <fcntl.h>
#include <fmt/core.h>
#include <sys/mman.h>

#include <array>
#include <cerrno>
#include <system_error>

#include "ports/device_node.hpp"
#include "system/descriptor.hpp"

namespace aipled {
namespace {

// Each is the first of its kind, in 32-bit words.
constexpr unsigned gpfsel = 0x00 / 4;
constexpr unsigned gpset = 0x1c / 4;
constexpr unsigned gpclr = 0x28 / 4;
constexpr unsigned gplev = 0x34 / 4;
constexpr std::size_t block_size = 4096;

// Reads from two peripherals may return out of order, so the BCM2835's manual (section 1.3) asks
// for a barrier before the first write and after the last read. A C++ fence orders only among the
// cores, and would not hold back the reading of the clock that follows.
void barrier() {
#if defined(__aarch64__) || (defined(__arm__) && __ARM_ARCH >= 7)
    asm volatile("dsb sy" ::: "memory");
#else
    __sync_synchronize();
#endif
}

/// The SoC's first range maps the peripherals' bus address to a physical one, which has one cell,
/// or two on the BCM2711.
off_t physical_address() {
    constexpr std::uint32_t peripherals_on_bus = 0x7e00'0000;
    constexpr off_t gpio_in_peripherals = 0x20'0000;
    const Descriptor ranges(open("/sys/firmware/devicetree/base/soc/ranges", O_RDONLY | O_CLOEXEC));
    std::array<std::uint32_t, 3> cells{};
    if (!ranges || read(ranges.get(), cells.data(), sizeof cells) != sizeof cells ||
        be32toh(cells[0]) != peripherals_on_bus) {
        throw PortError(
            "there is no /dev/gpiomem, and the device tree does not say where the GPIO registers "
            "are; use port = \"gpiod\"");
    }
    return off_t{be32toh(cells[1] != 0 ? cells[1] : cells[2])} + gpio_in_peripherals;
}

/// Returns MAP_FAILED and leaves errno if it cannot.
void* map(const char* path, off_t address) {
    // O_SYNC asks /dev/mem for an uncached mapping.
    const Descriptor node(open(path, O_RDWR | O_SYNC | O_CLOEXEC));
    return node ? mmap(nullptr, block_size, PROT_READ | PROT_WRITE, MAP_SHARED, node.get(), address)
                : MAP_FAILED;
}

void* map_block() {
    if (void* block = map("/dev/gpiomem", 0); block != MAP_FAILED) {
        return block;
    }
    if (const int error = errno; error != ENOENT) {
        throw device_error("/dev/gpiomem", error, "use port = \"gpiod\"");
    }
    if (void* block = map("/dev/mem", physical_address()); block != MAP_FAILED) {
        return block;
    }
    throw PortError(fmt::format(
        "there is no /dev/gpiomem, which only Raspberry Pi's kernels have, and /dev/mem cannot be "
        "mapped ({}; it needs root and iomem=relaxed); use port = \"gpiod\"",
        std::generic_category().message(errno)));
}

}  // namespace

BcmRegisters::BcmRegisters() : words_(static_cast<std::uint32_t*>(map_block())) {}

BcmRegisters::~BcmRegisters() {
    munmap(const_cast<std::uint32_t*>(words_), block_size);
}

void BcmRegisters::move(std::uint64_t raise, std::uint64_t lower) {
    barrier();
    for (unsigned bank = 0; bank < 2; ++bank) {
        if (const auto bits = static_cast<std::uint32_t>(lower >> 32 * bank)) {
            words_[gpclr + bank] = bits;
        }
        if (const auto bits = static_cast<std::uint32_t>(raise >> 32 * bank)) {
            words_[gpset + bank] = bits;
        }
    }
    // Stores are posted, but a read of the same block cannot overtake them.
    load(gplev);
}

bool BcmRegisters::level(unsigned gpio) const {
    return (load(gplev + gpio / 32) >> gpio % 32 & 1) != 0;
}

bool BcmRegisters::is_output(unsigned gpio) const {
    return (load(gpfsel + gpio / 10) >> gpio % 10 * 3 & 0b111) == 0b001;
}

std::uint32_t BcmRegisters::load(unsigned index) const {
    const std::uint32_t word = words_[index];
    barrier();
    return word;
}

}  // namespace aipled
