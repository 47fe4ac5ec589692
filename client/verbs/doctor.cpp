#include <fmt/format.h>

#include "build_facts.hpp"
#include "client/doctor/checks.hpp"
#include "client/json.hpp"
#include "client/output.hpp"
#include "client/verbs/run.hpp"
#include "text/printable.hpp"

namespace aipled::client {
namespace {

DaemonReport ask_daemon(const BusAddress& address) {
    DaemonReport report{.address = address};
    try {
        Daemon daemon{address};
        report.info = daemon.info();
        report.displays = daemon.displays();
        if (!report.displays.empty()) {
            report.layers = daemon.layers(report.displays);
            report.allowed = true;
        }
    } catch (const BusError& error) {
        if (report.info && error.cause == BusError::Cause::denied) {
            report.allowed = false;
        } else {
            report = {.address = address, .trouble = error.what()};
        }
    }
    return report;
}

void print_findings(const Findings& findings) {
    for (const Finding& finding : findings) {
        print(printable(fmt::format("{:<9}{}{}", name_of(finding.level),
                                    finding.display.empty() ? "" : finding.display + ": ",
                                    finding.message)) +
              '\n');
        if (!finding.advice.empty()) {
            print(fmt::format("{:<9}-> {}\n", "", printable(finding.advice)));
        }
    }
}

}  // namespace

int run_doctor(const Invocation& call) {
    const System system;
    const DaemonReport daemon = ask_daemon(call.bus);
    Findings findings;
    check_daemon(daemon, system, findings);

    const bool is_local = call.bus.host.empty();
    if (is_local || call.has("config")) {
        const Config config =
            check_config(call.flag<std::string>("config").value_or(
                             daemon.info ? daemon.info->config_file : AIPLED_DEFAULT_CONFIG),
                         findings);
        if (daemon.info && !call.has("config")) {
            check_reloaded(config, daemon.displays, findings);
        }
        if (is_local && !(daemon.info && daemon.info->simulated)) {
            for (const DisplayConfig& display : config.displays) {
                check_devices(display, daemon.info.has_value(), system, inspect_gpio, findings);
            }
        }
    }
    check_mqtt(call.bus, system, findings);
    check_rules(call.flag<std::string>("rules"), call.bus, findings);

    if (call.json) {
        print(doctor_json(findings));
    } else {
        print_findings(findings);
    }
    return has_problem(findings) ? exit_failure : exit_success;
}

}  // namespace aipled::client
