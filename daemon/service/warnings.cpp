#include "daemon/service/warnings.hpp"

#include <spdlog/spdlog.h>
#include <sys/resource.h>

#include <map>
#include <vector>

#include "engine/realtime.hpp"
#include "ports/board_advice.hpp"
#include "text/printable.hpp"

namespace aipled {

void warn_of_no_realtime() {
    constexpr auto needed = static_cast<rlim_t>(Priority::deadlines);
    rlimit limit{};
    getrlimit(RLIMIT_RTPRIO, &limit);
    spdlog::warn("no right to real-time priority, so a busy machine may delay frames and keys; {}",
                 limit.rlim_cur >= needed
                     ? advice::realtime_denied
                     : fmt::format("run the aipledd service, or raise `ulimit -r` to {}", needed));
}

void warn_of_bus_pins(const GroupPlan& plan) {
    std::map<std::string, std::vector<LineId>> lines_of;
    for (const PortPlan& port : plan.ports) {
        if (port.kind == PortKind::gpiod || port.kind == PortKind::gpiomem) {
            for (const LineRequest& line : port.lines) {
                lines_of[line.id.gpiochip].push_back(line.id);
            }
        }
    }
    for (const auto& [gpiochip, ids] : lines_of) {
        try {
            const GpioReport report = inspect_gpio(gpiochip, ids);
            for (std::size_t i = 0; i < ids.size(); ++i) {
                if (const std::string& bus = report.lines[i].bus; !bus.empty()) {
                    spdlog::warn("{} belongs to {}; {}", printable(ids[i].label()), bus,
                                 advice::bus_pin);
                }
            }
        } catch (const PortError&) {
            // The controller has gone since, which the display's health will tell.
            continue;
        }
    }
}

}  // namespace aipled
