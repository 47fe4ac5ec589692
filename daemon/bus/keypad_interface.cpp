#include "daemon/bus/display_object.hpp"

namespace aipled {
namespace {

void get_pressed(DisplayObject& object, Call& call) {
    const std::set<unsigned>& keys = object.keypad().pressed();
    reply(call, [&](Message out) { out.append("u", keys.empty() ? 0 : *keys.begin()); });
}

void get_all_pressed(DisplayObject& object, Call& call) {
    const std::set<unsigned>& keys = object.keypad().pressed();
    reply(call, [&](Message out) {
        out.nest('a', "u", [&] {
            for (const unsigned key : keys) {
                out.append("u", key);
            }
        });
    });
}

void get_names(DisplayObject& object, Message value) {
    const std::optional<KeypadConfig>& keypad = object.display().config().keypad;
    value.nest('a', "s", [&] {
        for (std::size_t key = 0; keypad && keypad->scan && key < keypad->names.size(); ++key) {
            value.append("s", keypad->names[key].c_str());
        }
    });
}

constexpr auto names_getter = getter_of<DisplayObject, get_names>;

// clang-format off
const sd_bus_vtable keypad_table[] = {
    SD_BUS_VTABLE_START(0),
    SD_BUS_PROPERTY("Names", "as", names_getter, 0, signalled),
    SD_BUS_METHOD_WITH_ARGS("GetPressed", SD_BUS_NO_ARGS,
                            SD_BUS_RESULT("u", key), display_method<get_pressed>, by_policy),
    SD_BUS_METHOD_WITH_ARGS("GetAllPressed", SD_BUS_NO_ARGS,
                            SD_BUS_RESULT("au", keys), display_method<get_all_pressed>, by_policy),
    SD_BUS_SIGNAL_WITH_ARGS("Key",
                            SD_BUS_ARGS("u", key, "s", name, "s", event, "t", monotonic_usec), 0),
    SD_BUS_VTABLE_END,
};
// clang-format on

}  // namespace

const Interface keypad_members{keypad_interface, keypad_table};

}  // namespace aipled
