#include "chips/aip1632c.hpp"

#include <algorithm>

#include "chips/runs.hpp"

namespace aipled {
namespace {

constexpr unsigned command_id = 0b100;
constexpr unsigned write_id = 0b101;
constexpr unsigned read_id = 0b110;
constexpr unsigned id_bits = 3;
constexpr unsigned address_bits = 7;
constexpr unsigned data_bits = 4;

constexpr unsigned p_mos = 0x08;
constexpr unsigned sixteen_com = 0x04;
constexpr unsigned duty_steps = 16;

}  // namespace

Aip1632c::Aip1632c(std::unique_ptr<ShiftWire> wire, const ChipOptions& options)
    : wire_(std::move(wire)), options_(options), addresses_(options.grids == 16 ? 96 : 64) {}

Trouble Aip1632c::show(const Image& image, unsigned brightness) {
    const bool standby = brightness == 0 && !options_.lends_clock;
    trusted_ = trusted_ && standby == standby_;
    standby_ = standby;
    if (!standby && trusted_) {
        write_changes(image);
    } else if (!standby) {
        found_ = restore(image);
    } else if (!trusted_) {
        // Nothing says that RAM works without the oscillator, so it is all written on waking.
        send({com_command(), role_command()});
        held_.reset();
        found_ = Trouble::none;
    }
    switch_due_ = !trusted_ || brightness != brightness_;
    if (switch_due_ && brightness == 0) {
        send({leds_off});
    }
    brightness_ = brightness;
    trusted_ = true;
    return found_;
}

void Aip1632c::latch() {
    // A slave that is lit while its master's clock stands would hold one row on. So the clocks stop
    // only when all tiles are dark, and the tiles light only when all clocks run.
    if (!std::exchange(switch_due_, false)) {
        return;
    }
    if (standby_) {
        send({system_off});
    } else if (brightness_ > 0) {
        send({duty | step_of(brightness_, duty_steps), leds_on});
    }
}

unsigned Aip1632c::com_command() const {
    return com_option | (options_.pmos ? p_mos : 0) | (options_.grids == 16 ? sixteen_com : 0);
}

unsigned Aip1632c::role_command() const {
    return options_.role == Role::master  ? rc_master
           : options_.role == Role::slave ? slave
                                          : external_clock_master;
}

Trouble Aip1632c::restore(const Image& image) {
    send({com_command(), role_command(), system_on, blink_off});

    const bool intact = wire_->can_read() && held_ && read() == *held_;
    // A dead DATA line reads as all ones or all zeros, which proves nothing about such a picture.
    const auto is_plain = [&](const Image& ram) {
        return std::all_of(ram.begin(), ram.begin() + addresses_,
                           [&](std::uint8_t nibble) { return nibble == ram[0]; });
    };
    const bool had_picture = held_.has_value();
    if (!intact || is_plain(*held_)) {
        held_.reset();
    }
    write_changes(image);

    if (intact || !wire_->can_read()) {
        return Trouble::none;
    }
    if (read() != image) {
        return Trouble::wrong_read_back;
    }
    counts_.repairs += had_picture ? 1 : 0;
    return Trouble::none;
}

void Aip1632c::write_changes(const Image& image) {
    Changes(held_, image, addresses_)
        .write_cheapest([&](std::size_t count) { return clocks_to_write(count); },
                        [&](Run run) { write(image, run.first, run.count); });
    held_ = image;
}

std::size_t Aip1632c::clocks_to_write(std::size_t count) const {
    const std::size_t word = wire_->word_bits();
    return (id_bits + address_bits + count * data_bits + word - 1) / word * word;
}

void Aip1632c::send(std::initializer_list<unsigned> commands) {
    wire_->begin();
    wire_->put(command_id, id_bits);
    for (const unsigned command : commands) {
        // A spare bit follows each.
        wire_->put(command << 1, 9);
    }
    wire_->end();
}

void Aip1632c::write(const Image& image, std::size_t first, std::size_t count) {
    // Over SPI, padding that fills a group lands on the next address, so it gets its real bits.
    count = (clocks_to_write(count) - id_bits - address_bits) / data_bits;

    begin(write_id, first);
    for (std::size_t address = first; address < first + count; ++address) {
        wire_->put_reversed(image[address % addresses_], data_bits);
    }
    wire_->end();
}

Image Aip1632c::read() {
    Image image{};
    begin(read_id, 0);
    std::generate_n(image.begin(), addresses_, [&] { return get_nibble(); });
    wire_->end();
    return image;
}

std::uint8_t Aip1632c::toggle(std::size_t address, std::uint8_t bits) {
    begin(write_id, address);
    const std::uint8_t before = get_nibble();
    wire_->put_reversed(before ^ bits, data_bits);
    wire_->end();
    return before;
}

void Aip1632c::begin(unsigned id, std::size_t address) {
    wire_->begin();
    wire_->put(id, id_bits);
    wire_->put(address, address_bits);
}

std::uint8_t Aip1632c::get_nibble() {
    std::uint8_t nibble = 0;
    for (unsigned bit = 0; bit < data_bits; ++bit) {
        nibble |= wire_->get(1) << bit;
    }
    return nibble;
}

}  // namespace aipled
