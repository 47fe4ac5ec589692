#include "sim/acked_grid_model.hpp"

namespace aipled::sim {
namespace {

using namespace std::chrono_literals;

// No key, then KS1 to KS7.
constexpr std::array<std::uint8_t, 8> key_codes{0b1111'1111, 0b1110'1111, 0b0110'1111, 0b1010'1111,
                                                0b0010'1111, 0b1100'1111, 0b0100'1111, 0b1000'1111};

constexpr AckedGridChip datasheet{
    .rules = {.low = 400ns, .high = 400ns, .period = 1us, .setup = 100ns, .hold = 100ns},
    .wait_before_keys = 1us,
    .ram = {.grids = 4, .stride = 1, .segs = 7},
    .key_codes = key_codes,
};

}  // namespace

std::unique_ptr<Model> power_up_aip1651(Socket& socket) {
    return power_up(datasheet, socket);
}

}  // namespace aipled::sim
