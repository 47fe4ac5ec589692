#include "sim/grid_commands.hpp"

namespace aipled::sim {

GridCommands::GridCommands(Socket& socket, unsigned stride) : socket_(socket), stride_(stride) {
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
        !socket_.require(address_ < grids * stride_, "address past the end of RAM")) {
        return;
    }
    ram_[address_] = byte;
    written_[address_] = true;
    if (!fixed_address_) {
        ++address_;
    }
}

bool GridCommands::holds_junk() const {
    for (unsigned grid = 0; grid < grids; ++grid) {
        if (!written_[grid * stride_]) {
            return true;
        }
    }
    return false;
}

void GridCommands::describe(View& view) const {
    constexpr std::array<unsigned, 8> sixteenths{1, 2, 4, 10, 11, 12, 13, 14};
    view.intensity = sixteenths[step_];
    for (unsigned grid = 0; grid < grids; ++grid) {
        view.image[grid] = ram_[grid * stride_] & 0x7F;
    }
}

}  // namespace aipled::sim
