#pragma once

#include <bitset>

#include "sim/model.hpp"

namespace aipled::sim {

/// The data, address and display control commands that the AiP1616 and the AiP1651 have in common,
/// and the four GRIDs of seven segments that they act on.
class GridCommands {
public:
    /// A command's top two bits.
    enum class Group { display_mode, data, display_control, address };
    static Group group_of(std::uint8_t command) { return static_cast<Group>(command >> 6); }

    /// Each GRID owns `stride` bytes of RAM, 1 or 2, of which the first is wired.
    GridCommands(Socket& socket, unsigned stride);

    /// The first byte of a transaction. A display mode command switches the display off; whether
    /// the chip has such a command is the caller's to say.
    void command(std::uint8_t byte);
    /// Each later byte.
    void data(std::uint8_t byte);

    bool reading() const { return reading_; }
    bool fixed_address() const { return fixed_address_; }
    /// What the factory test shows is not stated, so it counts as dark.
    bool on() const { return on_ && !testing_; }
    bool holds_junk() const;
    void describe(View& view) const;

private:
    static constexpr unsigned grids = 4;

    Socket& socket_;
    unsigned stride_;
    std::array<std::uint8_t, 8> ram_{};
    std::bitset<8> written_;
    unsigned address_ = 0;
    unsigned step_ = 0;
    bool takes_data_ = false;
    bool reading_ = false;
    bool fixed_address_ = false;
    bool testing_ = false;
    bool on_ = false;
};

}  // namespace aipled::sim
