#include "sim/model.hpp"

#include <algorithm>

namespace aipled::sim {

std::unique_ptr<Model> power_up(Chip chip, Socket& socket) {
#define AIPLED_MODEL(name) power_up_##name,
    constexpr std::array models{AIPLED_CHIPS(AIPLED_MODEL)};
#undef AIPLED_MODEL
    return models.at(static_cast<std::size_t>(chip))(socket);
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
