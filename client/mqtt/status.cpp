#include "client/mqtt/status.hpp"

#include <systemd/sd-bus.h>
#include <systemd/sd-daemon.h>

#include <utility>

#include "client/output.hpp"
#include "text/printable.hpp"

namespace aipled::client::mqtt {
namespace {

// Between the programs of one version only.
constexpr const char* bridge_name = "io.aipled1.Mqtt";
constexpr const char* bridge_path = "/io/aipled1/mqtt";

int answer(sd_bus_message* call, void* shown, sd_bus_error* /*error*/) {
    const auto& status = *static_cast<const Status*>(shown);
    if (sd_bus_message_is_method_call(call, bridge_name, "GetStatus") <= 0) {
        return 0;
    }
    return sd_bus_reply_method_return(call, "bs", status.is_well ? 1 : 0,
                                      printable(status.text).c_str());
}

}  // namespace

void log(std::string_view message) {
    prompt("aipled-mqtt: " + printable(message) + '\n');
}

StatusBoard::StatusBoard(Connection& bus) {
    sd_bus_slot* slot = nullptr;
    check(sd_bus_add_object(bus.get(), &slot, bridge_path, answer, &status_),
          "cannot put the status on the bus");
    object_.reset(slot);
    // Only doctor needs the name, so the bridge works without the right to it.
    sd_bus_request_name(bus.get(), bridge_name, SD_BUS_NAME_QUEUE);
}

void StatusBoard::show(const Status& status) {
    if (std::exchange(status_, status) != status) {
        log(status.text);
        sd_notifyf(0, "STATUS=%s", printable(status.text).c_str());
    }
}

std::optional<Status> ask_bridge(Connection& bus) {
    if (sd_bus_get_name_creds(bus.get(), bridge_name, 0, nullptr) < 0) {
        return std::nullopt;
    }
    sd_bus_message* call = nullptr;
    check(sd_bus_message_new_method_call(bus.get(), &call, bridge_name, bridge_path, bridge_name,
                                         "GetStatus"),
          "cannot ask aipled-mqtt");
    try {
        const Value reply = bus.call(Message{call}, std::chrono::seconds{5});
        return Status{reply.item(0).integer != 0, reply.item(1).text};
    } catch (const BusError&) {
        return Status{false, "it does not answer; run \"sudo systemctl restart aipled-mqtt\""};
    }
}

}  // namespace aipled::client::mqtt
