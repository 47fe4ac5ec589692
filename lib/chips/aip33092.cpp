#include "chips/aip33092.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

namespace aipled {
namespace {

constexpr std::uint16_t header = 0x5AFF;
constexpr unsigned registers_follow = 0x1;
constexpr unsigned data_follows = 0x2;
constexpr unsigned flags_follow = 0x7;

constexpr std::uint16_t flag_always_set = 0x8000;
constexpr std::uint16_t flag_test_modes = 0x2800;
constexpr std::uint16_t flag_over_150 = 0x0080;
constexpr std::uint16_t flag_over_125 = 0x0040;
constexpr std::uint16_t flag_last_checksums = 0x0015;

// The current is 17 + I steps, each of 0.375 mA or of 1.12 V / REXT.
constexpr std::uint64_t internal_step_nanoamps = 375'000;
constexpr std::uint64_t rext_nanovolts = 1'120'000'000;
constexpr std::uint64_t least_steps = 17;
constexpr std::uint64_t most_steps = 80;

constexpr unsigned lowest_frame_rate_hz = 400;

constexpr std::size_t columns = 16;
constexpr std::size_t longest_payload = 145;
constexpr unsigned attempts = 3;

std::uint8_t sum_of(std::span<const std::uint8_t> bytes) {
    return std::accumulate(bytes.begin(), bytes.end(), 0U);
}

std::array<std::uint8_t, 4> command_packet(unsigned address, unsigned code) {
    std::array<std::uint8_t, 4> packet{header >> 8, header & 0xFF,
                                       static_cast<std::uint8_t>(address << 4 | code)};
    packet[3] = sum_of(packet);
    return packet;
}

/// The chips look for a header at every bit, so one inside a picture would be a command to the
/// others on the lines, and may restart the packet for this one. Its eight ones always hold one
/// byte's lowest bit, and clearing that costs one level in 256. `before` is the byte that comes
/// before `levels`.
void break_headers(std::uint8_t before, std::span<std::uint8_t> levels) {
    std::uint32_t window = before;
    // If a header ends in the window's newest byte: how many bytes back its lowest bit is.
    const auto culprit = [&]() -> std::optional<unsigned> {
        for (unsigned shift = 8; shift-- > 0;) {
            if ((window >> shift & 0xFFFF) == header) {
                return shift == 0 ? 0 : 1;
            }
        }
        return std::nullopt;
    };
    // Every round but the last dims an LED, so this ends.
    for (bool clean = false; !clean;) {
        clean = true;
        window = before;
        for (std::size_t index = 0; clean && index <= levels.size(); ++index) {
            window = window << 8 | (index < levels.size() ? levels[index] : sum_of(levels));
            if (const auto back = culprit()) {
                // A checksum of FF is odd, so some level is; the brightest of those gives way.
                const auto odd_first = [](std::uint8_t level) {
                    return std::pair(level % 2, level);
                };
                const std::size_t at = index - *back;
                --*(at < levels.size()
                        ? levels.begin() + at
                        : std::max_element(levels.begin(), levels.end(), [&](auto one, auto other) {
                              return odd_first(one) < odd_first(other);
                          }));
                clean = false;
            }
        }
    }
}

}  // namespace

Aip33092::Aip33092(std::unique_ptr<ShiftWire> wire, const ChipOptions& options, bool lit)
    : wire_(std::move(wire)), options_(options), lit_(lit) {
    wanted_.rows = options.grids;
    wanted_.external_resistor = options.rext_ohms != 0;
    wanted_.frame_rate = std::countr_zero(options.frame_rate_hz / lowest_frame_rate_hz);
    wanted_.blank_ghosts = true;
    wanted_.dead_time = options.dead_time / 8;
    wanted_.allow_read = options.read_back;
}

Trouble Aip33092::show(const Image& image, unsigned brightness) {
    // Nothing says that a sleeping chip takes data, so it gets everything again as it wakes.
    if (wanted_.allow_sleep != (brightness == 0)) {
        distrust();
    }
    wanted_.display_on = brightness > 0;
    wanted_.allow_sleep = brightness == 0;

    // The current dims as far as it goes, which keeps all 256 levels; below that the levels do.
    const std::uint64_t step =
        wanted_.external_resistor ? rext_nanovolts / options_.rext_ohms : internal_step_nanoamps;
    const std::uint64_t nanoamps =
        std::uint64_t{options_.current_microamps} * brightness / 100 * 1000;
    const std::uint64_t least = least_steps * step;
    wanted_.current = std::clamp(nanoamps / step, least_steps, most_steps) - least_steps;
    Image levels = image;
    if (nanoamps < least) {
        for (std::uint8_t& level : levels) {
            level = (level * nanoamps + least - 1) / least;
        }
    }
    if (held_ == levels) {
        return found_;
    }

    const bool was_answering = has_answered_ && found_ != Trouble::no_flags;
    const bool restoring = !held_;
    send_picture(levels, restoring);
    if (was_answering && found_ == Trouble::no_flags && !restoring) {
        send_picture(levels, true);
    }
    return found_;
}

void Aip33092::send_picture(const Image& levels, bool restoring) {
    if (restoring) {
        get_in_step();
    }
    // A chip that no longer answers has been reset, and holds junk that must not be shown.
    const bool was_reset = restoring && has_answered_ && check_flags() == Trouble::no_flags;
    lit_ = lit_ && !was_reset;

    for (unsigned attempt = 1;; ++attempt) {
        if (restoring || attempt > 1) {
            // The rows set the data's length, so the registers come first. SLEEP=0 also wakes it.
            Registers first = wanted_;
            first.display_on = wanted_.display_on && lit_;
            write_registers(first);
        }
        write_data(std::span(levels).first(columns * options_.grids));
        found_ = options_.read_back ? check_flags() : Trouble::none;
        if (found_ != Trouble::checksum || attempt == attempts) {
            break;
        }
        ++counts_.resends;
    }
    counts_.repairs += was_reset && found_ != Trouble::no_flags ? 1 : 0;
    held_ = levels;
    in_step_ = restoring;
    update_due_ = true;
}

void Aip33092::latch() {
    const bool has_sent = std::exchange(update_due_, false);
    if (has_sent) {
        send(Command::update);
    }
    if (written_ != wanted_) {
        write_registers(wanted_);
    }
    if (has_sent && wanted_.allow_sleep) {
        send(Command::sleep);
    }
    lit_ = wanted_.display_on;
}

void Aip33092::get_in_step() {
    // A chip that has lost clocks, or whose last driver was killed, waits for the rest of a packet,
    // and takes whatever comes for it. Zeros finish that packet and mean nothing after it. If the
    // last packet only repeated the picture, its loss did no harm, and one byte makes up for a
    // stray fault in it.
    wire_->begin();
    for (std::size_t byte = 0; byte < (in_step_ ? 1 : longest_payload); ++byte) {
        wire_->put(0, 8);
    }
    wire_->end();
}

Trouble Aip33092::check_flags() {
    const std::uint16_t flags = read_flags();
    // A line that floats high would show the test modes too.
    const bool answered = (flags & (flag_always_set | flag_test_modes)) == flag_always_set;
    has_answered_ |= answered;
    return !answered                            ? Trouble::no_flags
           : (flags & flag_last_checksums) != 0 ? Trouble::checksum
           : (flags & flag_over_150) != 0       ? Trouble::overheated
           : (flags & flag_over_125) != 0       ? Trouble::hot
                                                : Trouble::none;
}

void Aip33092::send(Command command) {
    begin(static_cast<unsigned>(command));
    if (command == Command::update) {
        // A compatible part is said to need these clocks to take the frame.
        wire_->put(0, 8);
    }
    wire_->end();
}

void Aip33092::write_registers(const Registers& registers) {
    const auto bit = [](bool set, unsigned place) { return set ? 1U << place : 0U; };
    const auto byte = [](unsigned bits) { return static_cast<std::uint8_t>(bits); };
    send_packet(
        registers_follow,
        std::array{
            byte(registers.current),
            byte((registers.rows - 1) << 2 | bit(registers.auto_update, 0)),
            byte(bit(registers.external_resistor, 6) | registers.frame_rate << 4 |
                 bit(registers.display_on, 3) | bit(registers.blank_ghosts, 2) |
                 registers.dead_time),
            byte(bit(registers.allow_read, 7) | bit(registers.allow_sleep, 6) |
                 bit(registers.allow_reset, 4) | bit(registers.allow_scan_reset, 3) | bit(true, 2)),
        });
    written_ = registers;
}

void Aip33092::write_data(std::span<const std::uint8_t> levels) {
    Image copy{};
    std::copy(levels.begin(), levels.end(), copy.begin());
    const auto safe = std::span(copy).first(levels.size());
    break_headers(command_packet(options_.address, data_follows).back(), safe);
    send_packet(data_follows, safe);
}

std::uint16_t Aip33092::read_flags() {
    begin(flags_follow);
    const std::uint16_t flags = wire_->get(16);
    wire_->end();
    return flags;
}

void Aip33092::begin(unsigned code) {
    wire_->begin();
    for (const std::uint8_t byte : command_packet(options_.address, code)) {
        wire_->put(byte, 8);
    }
}

void Aip33092::send_packet(unsigned code, std::span<const std::uint8_t> payload) {
    begin(code);
    for (const std::uint8_t byte : payload) {
        wire_->put(byte, 8);
    }
    wire_->put(sum_of(payload), 8);
    wire_->end();
}

}  // namespace aipled
