#pragma once

#include <cstdint>
#include <optional>

#include "layout/surface.hpp"
#include "ports/clock.hpp"

namespace aipled {

inline constexpr std::uint8_t dot_bit = 0x80;
inline constexpr std::uint8_t full_level = 255;

/// What a layer shows in its region at one moment.
struct Patch {
    Frame frame;
    bool colon = false;
    /// It stays as it is for at least this long; nothing means for ever.
    std::optional<Nanos> lasts;
    /// Bit n lights `Surface::indicators[n]`, unless a layer of its own holds that LED.
    std::uint64_t indicators = 0;
};

}  // namespace aipled
