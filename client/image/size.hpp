#pragma once

#include <cstddef>

namespace aipled::client {

struct Size {
    unsigned width = 0;
    unsigned height = 0;

    std::size_t area() const { return std::size_t{width} * height; }
    bool operator==(const Size&) const = default;
};

}  // namespace aipled::client
