#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <random>
#include <span>
#include <string_view>

#include "chips/list.hpp"
#include "sim/board.hpp"
#include "sim/key_schedule.hpp"

// The models are written from the datasheets and share nothing with the drivers, so that a
// mistake in one is not hidden by the same mistake in the other.

namespace aipled::sim {

/// What the host or a chip does to a line.
enum class Output { released, low, high };

/// The time of an edge that never came: far enough back to keep every rule.
inline constexpr Nanos long_ago = -std::chrono::hours(1);

/// A fault that waits for a number of clocks and then strikes once.
class Fuse {
public:
    void light(unsigned clocks) { left_ = clocks; }
    bool burning() const { return left_.has_value(); }

    void tick() {
        if (left_ > 0U) {
            --*left_;
        }
    }

    bool strikes() {
        if (left_ != 0U) {
            return false;
        }
        left_.reset();
        return true;
    }

private:
    std::optional<unsigned> left_;
};

/// A chip's surroundings and its record, which outlast a loss of power.
struct Socket {
    /// An input that is not wired is pulled high.
    std::array<bool, pin_count> levels{true, true, true, true};
    unsigned address = 0;
    unsigned celsius = 25;
    Quirks quirks;
    KeySchedule keys{KeyMatrix{}};
    std::minstd_rand junk;
    Fuse flip_bit, extra_clock, lost_clock, crash;

    std::uint64_t clocks = 0;
    std::uint64_t breaches = 0;
    std::string_view last_breach;
    Nanos longest_dark{};
    std::uint64_t wakes = 0;

    /// Counts a breach unless `kept`, and returns `kept`. The text must be a literal.
    bool require(bool kept, std::string_view breach) {
        if (!kept) {
            count(breach);
        }
        return kept;
    }

    void count(std::string_view breach) {
        ++breaches;
        last_breach = breach;
    }

    /// Brings every waiting fault one clock nearer.
    void tick();
    void fill_with_junk(std::span<std::uint8_t> ram);
};

/// One chip, from power-up until it loses power.
class Model {
public:
    explicit Model(Socket& socket) : socket_(socket) {}
    virtual ~Model() = default;

    /// The socket has the new level already. Times never go back.
    virtual void edge(Pin pin, bool level, Nanos time) = 0;
    /// Tells a chip that keeps its own time that no edge has come until `time`.
    virtual void advance(Nanos /*time*/) {}
    /// Fills in the picture and the settings.
    virtual void describe(View& view) const = 0;

    /// Where its data line goes when nobody drives it.
    virtual bool pulls_data_high() const { return true; }
    /// What it does to its data pin.
    Output output() const { return output_; }

protected:
    /// Records what a command left the LEDs doing. `junk` is whether some of the scanned RAM has
    /// not been written since power-up.
    void show(bool lit, bool junk, Nanos time);
    bool lit() const { return lit_; }

    Socket& socket_;
    Output output_ = Output::released;

private:
    bool lit_ = false;
    bool shows_junk_ = false;
    std::optional<Nanos> dark_since_;
};

#define AIPLED_MODEL(name) std::unique_ptr<Model> power_up_##name(Socket& socket);
AIPLED_CHIPS(AIPLED_MODEL)
#undef AIPLED_MODEL

std::unique_ptr<Model> power_up(Chip chip, Socket& socket);

}  // namespace aipled::sim
