#pragma once

#include "chips/aip1651.hpp"

namespace aipled {

/// 6 digits of 8 segments and 16 keys on CLK and DIO. It has the AiP1651's commands, and its key
/// codes run on from that chip's: F7 to F0 on K1, and EF to E8 on K2.
class Tm1637 final : public Aip1651 {
public:
    explicit Tm1637(const AckWire& wire);
};

}  // namespace aipled
