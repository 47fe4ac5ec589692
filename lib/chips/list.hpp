#pragma once

#include "chips/catalog.hpp"

// Every chip. NAME stands for `NAME_row` in this folder and `power_up_NAME` in lib/sim.
// Only these two folders and the tests include this file: all other code asks the row.
// clang-format off
#define AIPLED_CHIPS(each) \
    each(aip1616)          \
    each(aip1651)          \
    each(aip1652)          \
    each(aip1632c)         \
    each(aip33092)         \
    each(tm1637)           \
    each(tm1638)           \
    each(tm1640)           \
    each(aip650)
// clang-format on

namespace aipled {

#define AIPLED_ENUMERATOR(name) name,
enum class Chip { AIPLED_CHIPS(AIPLED_ENUMERATOR) };
#undef AIPLED_ENUMERATOR

#define AIPLED_ROW(name) extern const ChipSpec name##_row;
AIPLED_CHIPS(AIPLED_ROW)
#undef AIPLED_ROW

}  // namespace aipled
