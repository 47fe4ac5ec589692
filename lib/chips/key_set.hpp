#pragma once

#include <bit>

#include "chips/catalog.hpp"

namespace aipled {

/// Keys count from 1.
constexpr KeySet key_bit(unsigned key) {
    return KeySet{1} << (key - 1);
}

/// From the lowest up.
template <typename Visit>
void for_each_key(KeySet keys, Visit visit) {
    for (; keys != 0; keys &= keys - 1) {
        visit(std::countr_zero(keys) + 1U);
    }
}

}  // namespace aipled
