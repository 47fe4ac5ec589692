// /dev/gpiomem and /dev/mem. A store cannot be intercepted, but the program reads the clock after
// each edge and before each sample, so that is when the registers take effect. Each opening gets a
// page of its own, so that two threads' stores do not overwrite each other before then.

#include <sys/mman.h>

#include <atomic>

#include "gpiochip.hpp"
#include "machine.hpp"

namespace aipled::standin {
namespace {

struct Block {
    std::array<std::atomic<std::uint32_t>, 7> function_select;
    std::array<std::atomic<std::uint32_t>, 3> set;
    std::array<std::atomic<std::uint32_t>, 3> clear;
    std::array<std::atomic<std::uint32_t>, 3> level;
};

class Registers final : public Device {
public:
    using Device::Device;
    ~Registers() override {
        for (Block* block : blocks_) {
            munmap(block, sizeof(Block));
        }
    }

    int open(int flags) override;

    void settle() {
        const std::lock_guard lock(mutex);
        if (!chip_) {
            return;
        }
        const std::lock_guard chip_lock(chip_->mutex);
        for (Block* block : blocks_) {
            for (unsigned bank = 0; bank < 2; ++bank) {
                carry_out(bank, block->clear[bank].exchange(0), false);
                carry_out(bank, block->set[bank].exchange(0), true);
            }
        }
        show_pins();
    }

private:
    void carry_out(unsigned bank, std::uint32_t bits, bool level) {
        chip_->state.stores += bits != 0 ? 1 : 0;
        for (const auto& [offset, line] : chip_->state.lines) {
            if (offset / 32 == bank && (bits >> offset % 32 & 1) != 0 && chip_->drives(offset)) {
                chip_->set(offset, level);
            }
        }
    }

    void show_pins() {
        std::array<std::uint32_t, 7> functions{};
        std::array<std::uint32_t, 3> levels{};
        for (const auto& [offset, line] : chip_->state.lines) {
            functions.at(offset / 10) |= std::uint32_t{chip_->drives(offset)} << offset % 10 * 3;
            levels.at(offset / 32) |= std::uint32_t{chip_->get(offset)} << offset % 32;
        }
        for (Block* block : blocks_) {
            std::copy(functions.begin(), functions.end(), block->function_select.begin());
            std::copy(levels.begin(), levels.end(), block->level.begin());
        }
    }

    std::shared_ptr<Gpiochip> chip_;
    std::vector<Block*> blocks_;
};

/// The one that was opened last; a machine has one GPIO block. Never destroyed, as the machine.
struct InUse {
    std::mutex mutex;
    std::weak_ptr<Device> registers;
};
std::atomic<InUse*> in_use;

int Registers::open(int /*flags*/) {
    const int fd = memfd_create("registers", MFD_CLOEXEC);
    if (fd < 0 || ftruncate(fd, spec.address + 4096) != 0) {
        return -errno;
    }
    void* block =
        mmap(nullptr, sizeof(Block), PROT_READ | PROT_WRITE, MAP_SHARED, fd, spec.address);
    auto chip = std::dynamic_pointer_cast<Gpiochip>(machine().device("/dev/" + spec.controller));
    {
        const std::lock_guard lock(mutex);
        chip_ = std::move(chip);
        blocks_.push_back(static_cast<Block*>(block));
    }
    static auto* const slot = in_use = new InUse;
    const std::lock_guard lock(slot->mutex);
    slot->registers = weak_from_this();
    return fd;
}

}  // namespace

std::shared_ptr<Device> make_registers(const std::string& file, NodeSpec spec) {
    return std::make_shared<Registers>(file, std::move(spec));
}

void settle_registers() {
    if (InUse* slot = in_use) {
        const std::lock_guard lock(slot->mutex);
        if (const auto registers = slot->registers.lock()) {
            static_cast<Registers&>(*registers).settle();
        }
    }
}

}  // namespace aipled::standin
