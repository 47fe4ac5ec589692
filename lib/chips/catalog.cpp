#include "chips/catalog.hpp"

#include "chips/list.hpp"

namespace aipled {

std::span<const ChipSpec> all_chips() {
#define AIPLED_ROW(name) name##_row,
    static const std::array catalog{AIPLED_CHIPS(AIPLED_ROW)};
#undef AIPLED_ROW
    return catalog;
}

const ChipSpec& spec_of(Chip chip) {
    return all_chips()[static_cast<std::size_t>(chip)];
}

}  // namespace aipled
