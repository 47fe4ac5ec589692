#include "daemon/bus/display_object.hpp"

namespace aipled {
namespace {

void get_pressed(DisplayObject& object, Call& call) {
    reply(call, [&](Message out) { out.append("u", object.keypad().pressed()); });
}

// clang-format off
const sd_bus_vtable members[] = {
    SD_BUS_VTABLE_START(0),
    SD_BUS_METHOD_WITH_ARGS("GetPressed", SD_BUS_NO_ARGS,
                            SD_BUS_RESULT("u", key), display_method<get_pressed>, by_policy),
    SD_BUS_SIGNAL_WITH_ARGS("Key",
                            SD_BUS_ARGS("u", key, "s", name, "s", event, "t", monotonic_usec), 0),
    SD_BUS_VTABLE_END,
};
// clang-format on

}  // namespace

const Interface keypad_members{keypad_interface, members};

}  // namespace aipled
