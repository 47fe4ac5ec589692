#include "sim/model.hpp"

#include <algorithm>
#include <stdexcept>

namespace aipled::sim {
namespace {

constexpr std::array models{
    ModelSpec{Chip::aip1616, power_up_aip1616, true},
    ModelSpec{Chip::aip1651, power_up_aip1651, true},
    ModelSpec{Chip::aip1652, power_up_aip1652, true},
    ModelSpec{Chip::aip1632c, power_up_aip1632c, true},
    ModelSpec{Chip::aip33092, power_up_aip33092, false},
};

}  // namespace

const ModelSpec& model_of(Chip chip) {
    for (const ModelSpec& model : models) {
        if (model.chip == chip) {
            return model;
        }
    }
    throw std::out_of_range("this chip has no model");
}

void Socket::tick() {
    flip_bit.tick();
    extra_clock.tick();
    lost_clock.tick();
    crash.tick();
}

void Socket::fill_with_junk(std::span<std::uint8_t> ram) {
    for (std::uint8_t& byte : ram) {
        byte = static_cast<std::uint8_t>(junk() >> 8);
    }
}

void Model::show(bool lit, bool junk, Nanos time) {
    if (lit && junk && !shows_junk_) {
        socket_.count("display on while RAM holds power-up junk");
    }
    shows_junk_ = lit && junk;
    if (lit_ && !lit) {
        dark_since_ = time;
    } else if (!lit_ && lit && dark_since_) {
        socket_.longest_dark = std::max(socket_.longest_dark, time - *dark_since_);
    }
    lit_ = lit;
}

}  // namespace aipled::sim
