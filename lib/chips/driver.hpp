#pragma once

#include <utility>

#include "chips/catalog.hpp"

namespace aipled {

/// What was found wrong, the worst last.
enum class Trouble {
    none,
    // These two are about a whole display's pace, and no driver reports them.
    slow_refresh,
    slow_keys,
    bad_keys,
    hot,
    no_flags,
    wrong_read_back,
    stuck_line,
    overheated,
    // From here on, the picture is known not to have arrived.
    checksum,
    late_bits,
    no_ack,
};

constexpr bool has_arrived(Trouble trouble) {
    return trouble < Trouble::checksum;
}

struct KeyScan {
    KeySet keys = 0;
    /// With any trouble, `keys` is empty and means nothing.
    Trouble trouble = Trouble::none;
};

/// Turns RAM images into one chip's commands. The real-time thread calls it: nothing here
/// allocates, logs or throws.
class Driver {
public:
    struct Counts {
        std::uint64_t resends = 0;
        std::uint64_t repairs = 0;
    };

    virtual ~Driver() = default;

    /// Sends what differs from what the chip holds. A brightness of 0 is dark, and standby where
    /// the chip has one; 100 is the most.
    virtual Trouble show(const Image& image, unsigned brightness) = 0;
    /// Called after `show` on all of a display's chips, for those that can change together.
    virtual void latch() {}
    /// Makes the next `show` restore the chip's whole state, without blanking a healthy one.
    virtual void distrust() = 0;
    /// Only on a chip that has keys.
    virtual KeyScan scan_keys() { return {}; }
    /// The clock rate that it has reached.
    virtual double khz() const = 0;

    /// What has happened since the last call.
    Counts take_counts() { return std::exchange(counts_, {}); }

protected:
    /// Spreads brightness 1 to 100 evenly over a chip's steps, counted from 0.
    static constexpr unsigned step_of(unsigned brightness, unsigned steps) {
        return (brightness - 1) * steps / 100;
    }

    Counts counts_;
};

}  // namespace aipled
