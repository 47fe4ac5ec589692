#include "sim/acked_grid_model.hpp"

namespace aipled::sim {
namespace {

using namespace std::chrono_literals;

// clang-format off
constexpr std::array<std::uint8_t, 17> tm1637_codes{
    0b1111'1111,
    // K1, with SG1 to SG8.
    0b1110'1111, 0b0110'1111, 0b1010'1111, 0b0010'1111, 0b1100'1111, 0b0100'1111, 0b1000'1111, 0b0000'1111,
    // K2.
    0b1111'0111, 0b0111'0111, 0b1011'0111, 0b0011'0111, 0b1101'0111, 0b0101'0111, 0b1001'0111, 0b0001'0111};
// clang-format on

constexpr AckedGridChip tm1637_datasheet{
    .rules = {.low = 400ns, .high = 400ns, .period = 2us, .setup = 100ns, .hold = 100ns},
    .wait_before_keys = 1us,
    .key_period = 4us,
    .ram = {.grids = 6, .stride = 1, .segs = 8},
    .key_codes = tm1637_codes,
};

}  // namespace

std::unique_ptr<Model> power_up_tm1637(Socket& socket) {
    return power_up(tm1637_datasheet, socket);
}

}  // namespace aipled::sim
