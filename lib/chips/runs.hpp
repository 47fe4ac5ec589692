#pragma once

#include <cstddef>
#include <optional>

#include "chips/catalog.hpp"

namespace aipled {

/// Calls `send(first, count)` for each run of the first `size` cells that has to be written, which
/// is all of them if nothing is known to be `held`. Up to `bridge` unchanged cells in a row are
/// written along, where that costs no more than to start a new run.
template <typename Send>
void for_each_changed_run(const std::optional<Image>& held, const Image& wanted, std::size_t size,
                          std::size_t bridge, Send send) {
    std::size_t first = 0;
    std::size_t count = 0;
    for (std::size_t cell = 0; cell < size; ++cell) {
        if (held && (*held)[cell] == wanted[cell]) {
            continue;
        }
        if (count > 0 && cell - (first + count) > bridge) {
            send(first, count);
            count = 0;
        }
        if (count == 0) {
            first = cell;
        }
        count = cell + 1 - first;
    }
    if (count > 0) {
        send(first, count);
    }
}

}  // namespace aipled
