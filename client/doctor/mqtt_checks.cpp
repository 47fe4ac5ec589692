#include "client/doctor/checks.hpp"
#include "client/mqtt/settings.hpp"
#include "client/mqtt/status.hpp"

namespace aipled::client {

void check_mqtt(const BusAddress& address, const System& system, Findings& findings) {
    const auto add_problem = [&](const std::string& error) {
        findings.push_back(
            problem_from("mqtt", "", "aipled-mqtt: " + error, "see \"journalctl -u aipled-mqtt\""));
    };
    std::optional<mqtt::Status> status;
    try {
        Connection bus{address};
        status = mqtt::ask_bridge(bus);
    } catch (const BusError&) {
        // The daemon's check tells of a missing bus.
        return;
    }
    if (status && status->is_well) {
        findings.push_back({Finding::Level::ok, "mqtt", "", "aipled-mqtt is " + status->text});
    } else if (status) {
        add_problem(status->text);
    }
    if (address.user || !address.host.empty() || !system.exists(mqtt::default_config)) {
        return;
    }
    try {
        if (!mqtt::load_settings(mqtt::default_config).host.empty() && !status) {
            add_problem(
                "mqtt.toml names a broker, but the bridge is not running; run \"sudo systemctl "
                "restart aipled-mqtt\", and see \"journalctl -u aipled-mqtt\"");
        }
    } catch (const Failure& failure) {
        add_problem(failure.what());
    }
}

}  // namespace aipled::client
