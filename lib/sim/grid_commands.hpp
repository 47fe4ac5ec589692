#pragma once

#include <bitset>

#include "sim/model.hpp"

namespace aipled::sim {

/// The data, address and display control commands that most of the digit chips have in common, and
/// the RAM that they act on.
class GridCommands {
public:
    /// A command's top two bits.
    enum class Group { display_mode, data, display_control, address };
    static Group group_of(std::uint8_t command) { return static_cast<Group>(command >> 6); }

    struct Ram {
        unsigned grids;
        /// The bytes that each GRID owns, and how many of their bits are wired.
        unsigned stride;
        unsigned segs;
    };

    GridCommands(Socket& socket, const Ram& shape);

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
    unsigned wired_bytes() const { return (shape_.segs + 7) / 8; }

    Socket& socket_;
    Ram shape_;
    std::array<std::uint8_t, 16> ram_{};
    std::bitset<16> written_;
    unsigned address_ = 0;
    unsigned step_ = 0;
    bool takes_data_ = false;
    bool reading_ = false;
    bool fixed_address_ = false;
    bool testing_ = false;
    bool on_ = false;
};

}  // namespace aipled::sim
