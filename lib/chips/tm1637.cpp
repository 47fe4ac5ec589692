#include "chips/tm1637.hpp"

namespace aipled {
namespace {

constexpr std::size_t grids = 6;
constexpr unsigned keys = 16;

}  // namespace

Tm1637::Tm1637(const AckWire& wire) : Aip1651(wire, grids, keys) {}

}  // namespace aipled
