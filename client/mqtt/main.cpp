#include <fmt/core.h>
#include <malloc.h>
#include <systemd/sd-daemon.h>

#include <csignal>
#include <cstdlib>
#include <span>
#include <string_view>
#include <vector>

#include "build_facts.hpp"
#include "client/mqtt/bridge.hpp"
#include "client/output.hpp"
#include "text/printable.hpp"

namespace aipled::client::mqtt {
namespace {

constexpr std::string_view help = R"(Control LED displays over MQTT and from Home Assistant

Example, once the config names your broker and calls this board "kitchen":
  sudo systemctl restart aipled-mqtt
  mosquitto_pub -h BROKER -t aipled/kitchen/panel/text -m HOT

Usage: aipled-mqtt [FLAGS]

  --config FILE  The settings; default /etc/aipled/mqtt.toml
  --user         Use the daemon on the session bus
  --check        Check the config, password and certificate files, and exit
  --help         Print this help
  --version      Print the version
)";

int serve(const Settings& settings, const BusAddress& address) {
    // Or else one large packet would make the heap keep twice as much for good.
    mallopt(M_MMAP_THRESHOLD, 128 * 1024);
    mosquitto_lib_init();
    EventLoop loop{log};
    const SignalWatch terminate{loop, SIGTERM, [&] { loop.exit(exit_success); }};
    const SignalWatch interrupt{loop, SIGINT, [&] { loop.exit(exit_success); }};
    const Bridge bridge{loop, settings, address};
    sd_event_set_watchdog(loop.get(), 1);
    sd_notify(0, "READY=1");
    const int status = loop.run();
    if (status != exit_success) {
        log("the bus has gone");
    }
    if (bridge.is_connecting()) {
        // That thread cannot be stopped, and OpenSSL must not be cleaned up under it.
        std::_Exit(status);
    }
    return status;
}

int run(std::span<const std::string_view> words) {
    std::string_view config = default_config;
    BusAddress address;
    bool only_checks = false;
    for (auto word = words.begin(); word != words.end(); ++word) {
        if (*word == "--help" || *word == "-h" || *word == "--version") {
            print(*word == "--version" ? "aipled-mqtt " AIPLED_VERSION "\n" : help);
            return exit_success;
        }
        if (*word == "--user") {
            address.user = true;
        } else if (*word == "--check") {
            only_checks = true;
        } else if (word->starts_with("--config=")) {
            config = word->substr(word->find('=') + 1);
        } else if (*word != "--config") {
            throw UsageError{fmt::format("unknown flag {}; see --help", in_quotes(*word))};
        } else if (++word != words.end()) {
            config = *word;
        } else {
            throw UsageError{"--config needs a FILE"};
        }
    }
    const Settings settings = load_settings(config);
    open_secrets(settings);
    if (settings.host.empty()) {
        log(fmt::format("{} names no broker, so there is nothing to do", config));
        sd_notify(0, "READY=1");
        return exit_success;
    }
    return only_checks ? exit_success : serve(settings, address);
}

}  // namespace
}  // namespace aipled::client::mqtt

int main(int argc, char** argv) {
    using namespace aipled::client;

    // libmosquitto writes to sockets that the broker may have closed.
    std::signal(SIGPIPE, SIG_IGN);
    try {
        return mqtt::run(std::vector<std::string_view>(argv + 1, argv + argc));
    } catch (const UsageError& error) {
        mqtt::log(error.what());
        return exit_usage;
    } catch (const std::exception& error) {
        mqtt::log(error.what());
        return exit_failure;
    }
}
