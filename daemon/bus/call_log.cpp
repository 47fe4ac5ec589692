#include "daemon/bus/call_log.hpp"

#include <cstdint>
#include <string>

#include "daemon/service/logging.hpp"
#include "dbus/names.hpp"
#include "system/handle.hpp"
#include "text/printable.hpp"

namespace aipled {
namespace {

constexpr std::size_t longest_description = 200;

std::string program_of(sd_bus_message* call) {
    sd_bus_creds* found = nullptr;
    sd_bus_query_sender_creds(call, SD_BUS_CREDS_PID | SD_BUS_CREDS_EUID, &found);
    const Handle<sd_bus_creds, sd_bus_creds_unref> creds(found);
    pid_t pid = 0;
    uid_t user = 0;
    if (!creds || sd_bus_creds_get_pid(found, &pid) < 0 ||
        sd_bus_creds_get_euid(found, &user) < 0) {
        return "gone";
    }
    return fmt::format("process {} of user {}", pid, user);
}

template <typename Value>
Value read(sd_bus_message* call, char type) {
    Value value{};
    check(sd_bus_message_read_basic(call, type, &value), "cannot read the call");
    return value;
}

/// Adds the rest of the open container. Returns false once there is no room for more.
bool describe(sd_bus_message* call, std::string& words) {
    char type = 0;
    const char* contents = nullptr;
    while (words.size() < longest_description &&
           sd_bus_message_peek_type(call, &type, &contents) > 0) {
        if (type == 's') {
            words += ' ' + in_quotes(read<const char*>(call, type));
        } else if (type == 'd') {
            words += fmt::format(" {}", read<double>(call, type));
        } else if (type == 'i' || type == 'u' || type == 'b') {
            words += fmt::format(" {}", read<std::int32_t>(call, type));
        } else if (type == 'x' || type == 't') {
            words += fmt::format(" {}", read<std::int64_t>(call, type));
        } else if (contents == nullptr || (type == 'a' && contents[0] != '{')) {
            check(sd_bus_message_skip(call, nullptr), "cannot read the call");
            words += " ...";
        } else if (sd_bus_message_enter_container(call, type, contents) <= 0 ||
                   !describe(call, words) || sd_bus_message_exit_container(call) < 0) {
            return false;
        }
    }
    return words.size() < longest_description;
}

}  // namespace

void log_call(sd_bus_message* call) {
    if (!spdlog::should_log(spdlog::level::debug) ||
        sd_bus_message_is_method_call(call, nullptr, nullptr) <= 0) {
        return;
    }
    const std::string path = sd_bus_message_get_path(call);
    const std::string display = path.starts_with(display_path("")) ? display_at(path) : "";
    std::string arguments;
    sd_bus_message_rewind(call, 1);
    describe(call, arguments);
    log_of(display)->debug("{} ({}) calls {}{}{}", sd_bus_message_get_sender(call),
                           program_of(call), display.empty() ? "" : display + '.',
                           sd_bus_message_get_member(call), arguments);
}

}  // namespace aipled
