#include "device.hpp"

#include <fcntl.h>
#include <sys/stat.h>

#include "machine.hpp"

namespace aipled::standin {
namespace {

static_assert(spi_clock_line == clock_pin && spi_data_line == data_pin &&
              spi_select_line == select_pin);

std::unique_ptr<sim::Board> make_board(const std::string& kind, const ChipSpecOnNode& chip,
                                       Clock& clock) {
    std::vector<LineSetup> setups;
    std::array<std::optional<Line>, pin_count> lines;
    if (kind == "uart") {
        setups.emplace_back();
        lines[data_pin] = serial_tx_line;
    } else {
        for (unsigned pin = 0; pin < pin_count; ++pin) {
            const PinSpec& spec = spec_of(chip.chip).pins[pin];
            setups.push_back(spec.setup);
            if (kind == "spidev" ? !spec.name.empty() && !spec.optional
                                 : chip.offsets[pin].has_value()) {
                lines[pin] = pin;
            }
        }
    }
    auto board = std::make_unique<sim::Board>(clock, setups);
    board->fit(chip.chip, lines, chip.address);
    return board;
}

}  // namespace

Device::Device(const std::string& node_file, NodeSpec node_spec)
    : file(node_file),
      name(file.substr(file.rfind('/') + 1)),
      spec(std::move(node_spec)),
      link(machine().clock()),
      node_(::open(file.c_str(), O_RDONLY | O_CLOEXEC)) {
    for (const auto& [chip_name, chip] : spec.chips) {
        boards[chip_name] = make_board(spec.kind, chip, link);
    }
}

bool Device::pulled() const {
    struct stat node {};
    return fstat(node_.get(), &node) != 0 || node.st_nlink == 0;
}

void Device::add_to(Report& report) {
    const std::lock_guard lock(mutex);
    report.devices[name] = state;
    state.first_edge = state.last_edge = {};
    for (const auto& [chip_name, board] : boards) {
        report.chips[chip_name] = board->view(0);
    }
}

int Device::hand_out(int flags, std::shared_ptr<OpenFile> open_file) const {
    const int fd = ::open(file.c_str(), O_RDONLY | (flags & O_CLOEXEC));
    if (fd < 0) {
        return -errno;
    }
    machine().attach(fd, std::move(open_file));
    return fd;
}

}  // namespace aipled::standin
