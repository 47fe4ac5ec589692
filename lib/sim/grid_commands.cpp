#include "sim/grid_commands.hpp"

namespace aipled::sim {

GridCommands::GridCommands(Socket& socket, const Ram& shape) : socket_(socket), shape_(shape) {
    socket.fill_with_junk(ram_);
}

void GridCommands::command(std::uint8_t byte) {
    const Group group = group_of(byte);
    takes_data_ = group == Group::address;
    if (group == Group::display_mode) {
        on_ = false;
        return;
    }
    // The chip does not look at B5 and B4, but the host is told to write 0.
    socket_.require((byte & 0x30) == 0, "undefined command");
    if (group == Group::data) {
        socket_.require((byte & 0x01) == 0, "undefined command");
        reading_ = (byte & 0x02) != 0;
        fixed_address_ = (byte & 0x04) != 0;
        testing_ = (byte & 0x08) != 0;
        socket_.require(!testing_, "test mode");
    } else if (group == Group::display_control) {
        on_ = (byte & 0x08) != 0;
        step_ = byte & 0x07;
    } else {
        address_ = byte & 0x0F;
    }
}

void GridCommands::data(std::uint8_t byte) {
    if (!socket_.require(takes_data_, "data after a command that takes none") || reading_ ||
        !socket_.require(address_ < shape_.grids * shape_.stride, "address past the end of RAM")) {
        return;
    }
    ram_[address_] = byte;
    written_[address_] = true;
    if (!fixed_address_) {
        ++address_;
    }
}

bool GridCommands::holds_junk() const {
    for (unsigned address = 0; address < shape_.grids * shape_.stride; ++address) {
        if (address % shape_.stride < wired_bytes() && !written_[address]) {
            return true;
        }
    }
    return false;
}

void GridCommands::describe(View& view) const {
    constexpr std::array<unsigned, 8> sixteenths{1, 2, 4, 10, 11, 12, 13, 14};
    view.intensity = sixteenths[step_];
    const unsigned wired = (1U << shape_.segs) - 1;
    for (unsigned grid = 0; grid < shape_.grids; ++grid) {
        for (unsigned byte = 0; byte < wired_bytes(); ++byte) {
            view.image[grid * wired_bytes() + byte] =
                ram_[grid * shape_.stride + byte] & wired >> 8 * byte;
        }
    }
}

}  // namespace aipled::sim
