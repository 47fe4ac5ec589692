#include "build_facts.hpp"
#include "daemon/service/service.hpp"
#include "text/printable.hpp"

namespace aipled {
namespace {

void get_version(Service& /*service*/, Message value) {
    value.append("s", AIPLED_VERSION);
}

void get_realtime(Service& service, Message value) {
    value.append("b", int{service.supervisor().is_realtime()});
}

void get_simulated(Service& service, Message value) {
    value.append("b", int{service.command_line().simulate});
}

void get_config_file(Service& service, Message value) {
    value.append("s", printable(absolute(service.command_line().config).string()).c_str());
}

void get_state_problem(Service& service, Message value) {
    value.append("s", printable(service.state_problem()).c_str());
}

void get_font_problem(Service& service, Message value) {
    value.append("s", service.font_problem().c_str());
}

void get_kept_displays(Service& service, Message value) {
    value.nest('a', "(su)", [&] {
        for (const auto& [name, layers] : service.kept_displays()) {
            value.append("(su)", printable(name).c_str(), layers);
        }
    });
}

void forget(Service& service, Call& call) {
    service.forget(call.read_text());
    reply(call);
}

void reload(Service& service, Call& call) {
    service.reload();
    service.when_shown([late = LateReply(call)] { late.succeed(); });
}

template <void (*get)(Service&, Message)>
constexpr auto manager_getter = getter_of<Service, get>;

const sd_bus_vtable manager_table[] = {
    SD_BUS_VTABLE_START(0),
    SD_BUS_PROPERTY("Version", "s", manager_getter<get_version>, 0, constant),
    SD_BUS_PROPERTY("Realtime", "b", manager_getter<get_realtime>, 0, constant),
    SD_BUS_PROPERTY("Simulated", "b", manager_getter<get_simulated>, 0, constant),
    SD_BUS_PROPERTY("ConfigFile", "s", manager_getter<get_config_file>, 0, constant),
    SD_BUS_PROPERTY("StateProblem", "s", manager_getter<get_state_problem>, 0, 0),
    SD_BUS_PROPERTY("FontProblem", "s", manager_getter<get_font_problem>, 0, 0),
    SD_BUS_PROPERTY("KeptDisplays", "a(su)", manager_getter<get_kept_displays>, 0, 0),
    SD_BUS_METHOD("Reload", "", "", (method_of<Service, reload>), by_policy),
    SD_BUS_METHOD_WITH_ARGS("Forget", SD_BUS_ARGS("s", display), SD_BUS_NO_RESULT,
                            (method_of<Service, forget>), by_policy),
    SD_BUS_VTABLE_END,
};

}  // namespace

const Interface manager_members{manager_interface, manager_table};

}  // namespace aipled
